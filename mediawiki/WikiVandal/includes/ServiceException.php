<?php

namespace MediaWiki\Extension\WikiVandal;

use RuntimeException;

/**
 * The service gave no usable answer. The code is the HTTP status, or 0.
 */
class ServiceException extends RuntimeException {
	/**
	 * Whether only this one request was turned down. Anyone could bring that about, so it must not pause the gate.
	 */
	public function isAboutRequest(): bool {
		return in_array( $this->getCode(), [ 400, 413, 429 ], true );
	}
}
