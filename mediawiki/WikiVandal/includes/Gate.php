<?php

namespace MediaWiki\Extension\WikiVandal;

use Psr\Log\LoggerInterface;
use Throwable;

/**
 * Gets the service's answer to a change, and keeps it for the rest of the request.
 */
class Gate {
	private const SESSION_KEY = 'wikivandal-warned';

	private Client $client;
	private Breaker $breaker;
	private LoggerInterface $logger;
	/** @var array[] By page */
	private array $answers = [];

	public function __construct( Client $client, Breaker $breaker, LoggerInterface $logger ) {
		$this->client = $client;
		$this->breaker = $breaker;
		$this->logger = $logger;
	}

	/**
	 * @param mixed $title The page under which recent changes will list the change
	 * @param mixed $user
	 * @param callable $describe Gives the request to the service, or null
	 * @param string $typed What the user must submit again to confirm a warning
	 * @param bool $hasCaptcha Whether ConfirmEdit can take over a challenge
	 * @return string|null The key of the message that holds the change up
	 */
	public function check( $title, $user, callable $describe, string $typed, bool $hasCaptcha ): ?string {
		$key = self::keyOf( $title );
		unset( $this->answers[$key] );
		try {
			$change = $user->isAllowed( 'wikivandal-skip' ) ? null : $describe();
			if ( !$change ) {
				return null;
			}
			$answer = $this->ask( $change );
			$isChallenge = $answer['action'] === 'challenge';
			$this->answers[$key] = $answer + [ 'captcha' => $isChallenge && $hasCaptcha ];
			if ( $isChallenge && !$hasCaptcha && !self::isConfirmed( $user, "$key\n$typed" ) ) {
				return 'wikivandal-confirm';
			}
			return $answer['action'] === 'refuse' ? 'wikivandal-refused' : null;
		} catch ( Throwable $error ) {
			$kind = $error instanceof ServiceException ? '' : get_class( $error ) . ': ';
			// An exception would lose the edit. Its trace stays out of the log, as it may hold the token.
			$this->logger->warning( 'A change to {title} was let through unchecked: {cause}', [
				'title' => $title->getPrefixedText(),
				'cause' => $kind . $error->getMessage(),
			] );
			return null;
		}
	}

	/**
	 * @return array|null With action, spam, vandalism and captcha
	 */
	public function answerFor( $page ): ?array {
		return $this->answers[self::keyOf( $page )] ?? null;
	}

	private function ask( array $change ): array {
		if ( $this->breaker->isPaused() ) {
			throw new ServiceException( 'the gate is pausing, because the service failed several times in a row' );
		}
		try {
			$answer = $this->client->assess( $change );
		} catch ( ServiceException $error ) {
			if ( !$error->isAboutRequest() ) {
				$this->breaker->recordFailure();
			}
			throw $error;
		}
		$this->breaker->recordSuccess();
		return $answer;
	}

	private static function isConfirmed( $user, string $typed ): bool {
		$session = $user->getRequest()->getSession();
		$hash = hash( 'sha256', $typed );
		if ( $session->get( self::SESSION_KEY ) === $hash ) {
			return true;
		}
		$session->persist();
		$session->set( self::SESSION_KEY, $hash );
		return false;
	}

	private static function keyOf( $page ): string {
		return $page->getNamespace() . ':' . $page->getDBkey();
	}
}
