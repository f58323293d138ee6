<?php

namespace MediaWiki\Extension\WikiVandal;

/**
 * Counts failures in a row, so that editors do not each wait for a service that is down.
 */
class Breaker {
	private const FAILURES = 3;
	private const KEPT_SECONDS = 3600;

	private $stash;
	private string $key;
	private int $pause;
	private array $state = [];

	public function __construct( $stash, int $pause ) {
		$this->stash = $stash;
		$this->key = $stash->makeKey( 'wikivandal', 'failures' );
		$this->pause = $pause;
	}

	/**
	 * Call this before the other two.
	 */
	public function isPaused(): bool {
		$this->state = $this->stash->get( $this->key ) ?: [];
		return ( $this->state['count'] ?? 0 ) >= self::FAILURES && time() < $this->state['time'] + $this->pause;
	}

	public function recordFailure(): void {
		$state = [ 'count' => ( $this->state['count'] ?? 0 ) + 1, 'time' => time() ];
		$this->stash->set( $this->key, $state, $this->pause + self::KEPT_SECONDS );
	}

	public function recordSuccess(): void {
		if ( $this->state ) {
			$this->stash->delete( $this->key );
		}
	}
}
