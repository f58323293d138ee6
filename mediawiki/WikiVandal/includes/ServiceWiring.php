<?php

use MediaWiki\Extension\WikiVandal\Breaker;
use MediaWiki\Extension\WikiVandal\Changes;
use MediaWiki\Extension\WikiVandal\Client;
use MediaWiki\Extension\WikiVandal\Gate;
use MediaWiki\Logger\LoggerFactory;
use MediaWiki\MediaWikiServices;

return [
	'WikiVandal.Changes' => static function ( MediaWikiServices $services ): Changes {
		return new Changes(
			$services->getContentTransformer(),
			$services->getWikiPageFactory(),
			$services->getMainConfig()->get( 'UseAutomaticEditSummaries' )
		);
	},
	'WikiVandal.Gate' => static function ( MediaWikiServices $services ): Gate {
		$config = $services->getMainConfig();
		$client = new Client(
			$services->getHttpRequestFactory(),
			(string)$config->get( 'WikiVandalUrl' ),
			(string)$config->get( 'WikiVandalToken' ),
			(float)$config->get( 'WikiVandalTimeout' )
		);
		// The stash, unlike the caches, is shared between requests on a wiki with default settings too.
		$breaker = new Breaker( $services->getMainObjectStash(), (int)$config->get( 'WikiVandalPause' ) );
		return new Gate( $client, $breaker, LoggerFactory::getInstance( 'WikiVandal' ) );
	},
];
