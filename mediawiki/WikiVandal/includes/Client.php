<?php

namespace MediaWiki\Extension\WikiVandal;

/**
 * Asks /v1/assess.
 */
class Client {
	private const ACTIONS = [ 'pass', 'tag', 'challenge', 'refuse' ];
	private const LONGEST_ANSWER = 100000;
	private const LONGEST_QUOTE = 300;

	private $requests;
	private string $url;
	private string $token;
	private float $timeout;

	public function __construct( $requests, string $url, string $token, float $timeout ) {
		$this->requests = $requests;
		$this->url = trim( $url );
		$this->token = trim( $token );
		$this->timeout = $timeout;
	}

	/**
	 * @return array With action, spam and vandalism. The scores are null for an editor who is over the rate limit.
	 * @throws ServiceException
	 */
	public function assess( array $change ): array {
		[ $code, $body ] = $this->post( $change );
		$answer = json_decode( $body, true );
		$action = $answer['action'] ?? null;
		$scores = [ 'spam' => $answer['spam'] ?? null, 'vandalism' => $answer['vandalism'] ?? null ];
		$isKnown = in_array( $action, self::ACTIONS, true );
		if ( $code === 429 && $isKnown ) {
			return [ 'action' => $action, 'spam' => null, 'vandalism' => null ];
		}
		if ( $code !== 200 ) {
			$said = $answer['error']['message'] ?? null;
			$quote = is_string( $said ) ? ': ' . json_encode( mb_substr( $said, 0, self::LONGEST_QUOTE ) ) : '';
			throw new ServiceException( "the service answered with HTTP status $code$quote", $code );
		}
		if ( !$isKnown || array_filter( $scores, [ self::class, 'isProbability' ] ) !== $scores ) {
			throw new ServiceException( 'the answer is not JSON with an action and two scores' );
		}
		return [ 'action' => $action ] + $scores;
	}

	/**
	 * @return array The HTTP status and the body
	 */
	private function post( array $change ): array {
		if ( $this->url === '' || $this->token === '' ) {
			throw new ServiceException( '$wgWikiVandalUrl or $wgWikiVandalToken is not set' );
		}
		// The HTTP library would quote such a token in its error, which is logged.
		if ( preg_match( '/[\x00-\x1f\x7f]/', $this->token ) ) {
			throw new ServiceException( '$wgWikiVandalToken holds a control character' );
		}
		$flags = JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES | JSON_INVALID_UTF8_SUBSTITUTE | JSON_THROW_ON_ERROR;
		$request = $this->requests->create( rtrim( $this->url, '/' ) . '/v1/assess', [
			'method' => 'POST',
			'postData' => json_encode( $change, $flags ),
			'timeout' => $this->timeout,
			'connectTimeout' => $this->timeout,
			'noProxy' => true,
		], __METHOD__ );
		$request->setHeader( 'Content-Type', 'application/json' );
		$request->setHeader( 'Authorization', "Bearer $this->token" );
		$body = '';
		$deadline = microtime( true ) + $this->timeout;
		// Without curl, PHP's time-out starts again with each piece that arrives. Only an exception ends the transfer.
		$request->setCallback( function ( $source, $piece ) use ( &$body, $deadline ) {
			$body .= $piece;
			$this->checkLimits( $body, $deadline );
			return strlen( $piece );
		} );
		$status = $request->execute();
		$this->checkLimits( $body, $deadline );
		if ( !$request->getStatus() || ( !$status->isOK() && !$status->hasMessage( 'http-bad-status' ) ) ) {
			throw new ServiceException( 'the service cannot be reached at $wgWikiVandalUrl' );
		}
		return [ $request->getStatus(), $body ];
	}

	private function checkLimits( string $body, float $deadline ): void {
		if ( strlen( $body ) > self::LONGEST_ANSWER ) {
			throw new ServiceException( 'the answer is not JSON with an action, but far longer' );
		}
		if ( microtime( true ) > $deadline ) {
			throw new ServiceException( "the service did not answer within $this->timeout seconds" );
		}
	}

	private static function isProbability( $value ): bool {
		return ( is_int( $value ) || is_float( $value ) ) && $value >= 0 && $value <= 1;
	}
}
