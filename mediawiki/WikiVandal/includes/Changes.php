<?php

namespace MediaWiki\Extension\WikiVandal;

/**
 * Describes a change as MediaWiki will store it, since the service has learnt from stored revisions.
 * Each method gives null where no text or title would change.
 */
class Changes {
	private $transformer;
	private $pages;
	private bool $hasAutomaticSummaries;

	public function __construct( $transformer, $pages, bool $hasAutomaticSummaries ) {
		$this->transformer = $transformer;
		$this->pages = $pages;
		$this->hasAutomaticSummaries = $hasAutomaticSummaries;
	}

	public function ofEdit( $page, $user, $typed, string $summary, bool $isMinor ): ?array {
		$revision = $page->getRevisionRecord();
		$old = $revision ? $revision->getContent( 'main', $revision::RAW ) : null;
		// This expands signatures and subst:.
		$new = $this->transformer->preSaveTransform( $typed, $page, $user, $page->makeParserOptions( $user ) );
		if ( $old && $old->equals( $new ) ) {
			return null;
		}
		if ( $summary === '' && $this->hasAutomaticSummaries ) {
			$summary = $typed->getContentHandler()->getAutosummary( $old, $typed, $old ? EDIT_UPDATE : EDIT_NEW );
		}
		return self::placed( $page->getTitle(), $user, $summary ) + [
			'old' => $old ? $old->serialize() : '',
			'new' => $new->serialize(),
			'minor' => $isMinor && $old && $user->isAllowed( 'minoredit' ),
		];
	}

	public function ofMove( $from, $to, $user, string $reason ): array {
		$links = [ "[[{$from->getPrefixedText()}]]", "[[{$to->getPrefixedText()}]]" ];
		$summary = wfMessage( 'logentry-move-move', $user->getName(), $user->getName(), ...$links )
			->inContentLanguage()->text();
		if ( $reason !== '' ) {
			$summary .= wfMessage( 'colon-separator' )->inContentLanguage()->text() . $reason;
		}
		return self::placed( $to, $user, $summary )
			+ [ 'moved_from' => $from->getPrefixedText(), 'new' => '', 'minor' => true ];
	}

	public function ofUpload( $title, $user, string $description, string $comment ): ?array {
		$page = $this->pages->newFromTitle( $title );
		// A new version of a file leaves its description as it is.
		if ( $page->exists() ) {
			return null;
		}
		$typed = $page->getContentHandler()->unserializeContent( $description );
		return $this->ofEdit( $page, $user, $typed, $comment, false );
	}

	private static function placed( $title, $user, string $summary ): array {
		return [
			'title' => $title->getPrefixedText(),
			'namespace' => $title->getNamespace(),
			'editor' => $user->getName(),
			// MediaWiki keeps no more, and the service would turn down a far longer one.
			'summary' => mb_substr( $summary, 0, 500 ),
		];
	}
}
