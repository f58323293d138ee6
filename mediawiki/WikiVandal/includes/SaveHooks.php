<?php

namespace MediaWiki\Extension\WikiVandal;

use MediaWiki\MediaWikiServices;

/**
 * The hooks that can hold a change up.
 *
 * MediaWiki's classes appear in no signature of this extension, because they changed their names between 1.39 and 1.45.
 */
class SaveHooks {
	private static bool $hasMovePassed = false;

	/**
	 * ConfirmEdit and AbuseFilter read the answer, so these must run before their handlers, whichever was loaded
	 * first. An entry in extension.json cannot promise that.
	 */
	public static function onRegistration(): void {
		global $wgHooks;
		foreach ( [ 'EditFilterMergedContent', 'TitleMove', 'UploadVerifyUpload' ] as $hook ) {
			$wgHooks[$hook] = array_merge( [ self::class . "::on$hook" ], $wgHooks[$hook] ?? [] );
		}
	}

	public static function onEditFilterMergedContent( $context, $content, $status, $summary, $user, $minor ): bool {
		$describe = static fn () => self::changes()
			->ofEdit( $context->getWikiPage(), $user, $content, (string)$summary, (bool)$minor );
		$hasCaptcha = class_exists( 'MediaWiki\\Extension\\ConfirmEdit\\Hooks' );
		$key = self::gate()->check( $context->getTitle(), $user, $describe, $content->serialize(), $hasCaptcha );
		if ( $key ) {
			$status->fatal( self::error( $key ) );
		}
		return !$key;
	}

	/**
	 * Unlike MovePageCheckPermissions, this runs once a move, and not for showing the form.
	 */
	public static function onTitleMove( $from, $to, $user, $reason, $status ): bool {
		// The talk page and the subpages go with the page. Scripts and jobs move on an administrator's order.
		if ( self::$hasMovePassed || PHP_SAPI === 'cli' || $user->isSystemUser() ) {
			return true;
		}
		$describe = static fn () => self::changes()->ofMove( $from, $to, $user, (string)$reason );
		$key = self::gate()->check( $from, $user, $describe, $to->getPrefixedText(), false );
		if ( $key ) {
			$status->fatal( self::error( $key ) );
		}
		self::$hasMovePassed = !$key;
		return !$key;
	}

	public static function onUploadVerifyUpload( $upload, $user, $props, $comment, $pageText, &$error ): bool {
		$title = $upload->getTitle();
		$describe = static fn () => self::changes()->ofUpload( $title, $user, (string)$pageText, (string)$comment );
		$key = self::gate()->check( $title, $user, $describe, (string)$pageText, false );
		if ( $key ) {
			$error = self::error( $key );
		}
		return !$key;
	}

	/**
	 * The message's key is also the API's error code.
	 */
	private static function error( string $key ) {
		$class = class_exists( 'MediaWiki\\Api\\ApiMessage' ) ? 'MediaWiki\\Api\\ApiMessage' : 'ApiMessage';
		return $class::create( $key, $key );
	}

	private static function gate(): Gate {
		return MediaWikiServices::getInstance()->getService( 'WikiVandal.Gate' );
	}

	private static function changes(): Changes {
		return MediaWikiServices::getInstance()->getService( 'WikiVandal.Changes' );
	}
}
