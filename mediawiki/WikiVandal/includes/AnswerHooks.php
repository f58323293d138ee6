<?php

namespace MediaWiki\Extension\WikiVandal;

/**
 * The hooks that pass the answer on: to recent changes, ConfirmEdit and AbuseFilter.
 */
class AnswerHooks {
	private const TAG = 'wikivandal';
	private const SCORES = [ 'spam', 'vandalism' ];

	private Gate $gate;

	public function __construct( Gate $gate ) {
		$this->gate = $gate;
	}

	public function onListDefinedTags( &$tags ): void {
		$tags[] = self::TAG;
	}

	public function onChangeTagsListActive( &$tags ): void {
		$tags[] = self::TAG;
	}

	/**
	 * A change that is saved after a challenge is worth a look too.
	 */
	public function onRecentChange_save( $change ): void {
		$page = $change->getPage();
		$answer = $page ? $this->gate->answerFor( $page ) : null;
		if ( $answer && $answer['action'] !== 'pass' ) {
			$change->addTags( [ self::TAG ] );
		}
	}

	public function onConfirmEditTriggersCaptcha( $action, $page, &$result ): void {
		if ( $action === 'edit' && $page && $this->wantsCaptcha( $page ) ) {
			$result = true;
		}
	}

	/**
	 * ConfirmEdit itself only says that a CAPTCHA was wrong or missing, before it has ever shown one.
	 */
	public function onEditPage__showEditForm_initial( $editor, $out ): void {
		if ( $this->wantsCaptcha( $editor->getTitle() ) ) {
			$out->addWikiMsg( 'wikivandal-captcha' );
		}
	}

	public function onAbuseFilter_builder( &$values ): void {
		foreach ( self::SCORES as $score ) {
			$values['vars']["wikivandal_$score"] = "wikivandal-$score";
		}
	}

	/**
	 * Not lazily: AbuseFilter would then compute it for the drafts that the edit form stashes, and send those out.
	 */
	public function onAbuseFilterAlterVariables( $vars, $title, $user ): void {
		foreach ( self::SCORES as $score ) {
			$vars->setVar( "wikivandal_$score", $this->gate->answerFor( $title )[$score] ?? null );
		}
	}

	private function wantsCaptcha( $page ): bool {
		return $this->gate->answerFor( $page )['captcha'] ?? false;
	}
}
