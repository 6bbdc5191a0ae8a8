// The objects of the API, as far as the page reads them. docs/reference/api.md describes them.

/** @typedef {[number, number]} LonLat */

/**
 * @typedef {{type: "Point", coordinates: LonLat}
 *   | {type: "MultiPoint" | "LineString", coordinates: LonLat[]}
 *   | {type: "MultiLineString" | "Polygon", coordinates: LonLat[][]}
 *   | {type: "MultiPolygon", coordinates: LonLat[][][]}
 *   | {type: "GeometryCollection", geometries: Geometry[]}} Geometry
 */

/**
 * @typedef {{kind: "all-ships" | "unknown"}
 *   | {kind: "area", area: number}
 *   | {kind: "coastal", area: number, station: string, subject: string}
 *   | {kind: "circle", lat: number, lon: number, radius_nm: number}
 *   | {kind: "rectangle", lat: number, lon: number, north_deg: number, east_deg: number}} Address
 */

/** @typedef {{station: ?string, subject: ?string, serial: ?number, frequency_khz: ?number}} NavtexHeader */
/** @typedef {{les: ?number, sequence: ?number, service: ?string, address: Address}} EgcHeader */
/** @typedef {{series: ?string, number: number, year: ?number}} Reference */
/** @typedef {{start: ?string, end: ?string, daily: ?{start_minute: number, end_minute: number}}} Period */
/** @typedef {{mmsi: ?string, vessel: ?string, cancelled: boolean}} Casualty */
/** @typedef {{snr_db: number, centre_hz: number, offset_hz: ?number}} Signal */

/**
 * @typedef {object} Reading
 * @property {?Reference} reference
 * @property {?string} issued
 * @property {?string} expires
 * @property {Reference[]} cancels
 * @property {string[]} cancels_navtex
 * @property {?Geometry} geometry
 * @property {?string} hazard
 * @property {?string} summary
 * @property {Period[]} [periods]
 * @property {boolean} partial
 * @property {boolean} [unconfirmed]
 * @property {?Casualty} distress
 * @property {Casualty[]} [other_casualties]
 */

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} received
 * @property {string} priority
 * @property {string} category
 * @property {?NavtexHeader} navtex
 * @property {?EgcHeader} egc
 * @property {string} text
 * @property {boolean} complete
 * @property {number} error_rate
 * @property {Reading} reading
 * @property {string} state
 * @property {boolean} no_longer_heard
 * @property {?string} sender
 * @property {?number} distance_nm
 * @property {?number} route_distance_nm
 * @property {boolean} passed
 * @property {string} reason
 * @property {boolean} read
 * @property {boolean} kept
 * @property {number} times_heard
 */

/**
 * @typedef {object} Reception
 * @property {string} received
 * @property {string} receiver
 * @property {{navtex?: NavtexHeader, egc?: EgcHeader}} header
 * @property {string} text
 * @property {boolean} complete
 * @property {?Signal} signal
 */

/** @typedef {Entry & {receptions: Reception[]}} Detail */

/**
 * @typedef {object} Alert
 * @property {string} kind
 * @property {number} instance
 * @property {string} class
 * @property {string} state
 * @property {string} title
 * @property {string} description
 * @property {?string} message
 */

/** @typedef {{name: string, port: string, state: string, fault: ?string}} Device */

/**
 * @typedef {object} Hearing
 * @property {string} path
 * @property {?number} frequency_khz
 * @property {?string} format
 * @property {?string} link
 * @property {?number} level_dbfs
 * @property {?boolean} clipped
 * @property {?boolean} locked
 * @property {?Signal} signal
 * @property {?string} last_lock
 * @property {?string} last_reception
 * @property {?number} error_rate
 * @property {number} receptions
 * @property {number} overruns
 * @property {number} damaged
 * @property {?string} last_damage
 * @property {{station: string, heard: string, snr_db: ?number}[]} stations
 */

/** @typedef {Device & Hearing} Receiver */
/** @typedef {{lat: number, lon: number, source: string, age_s: number, time: string, age_unknown: boolean}} Fix */

/**
 * @typedef {object} Status
 * @property {string} gateway
 * @property {string} version
 * @property {string} time
 * @property {string} time_source
 * @property {boolean} time_confirmed
 * @property {number} uptime_s
 * @property {Alert[]} alerts
 * @property {Receiver[]} receivers
 * @property {(Device & {waiting: number})[]} outputs
 * @property {{name: string, waiting: number, released_in_s: number}[]} removed_outputs
 * @property {?Fix} position
 * @property {number[]} areas
 * @property {number} unread
 * @property {Reference[]} missed
 * @property {Record<"passed" | "held" | "improved" | "repeats", number>} counters
 * @property {{fault: ?string, bytes: number, limit_bytes: number, unreadable: number}} store
 */

/** @typedef {{edition: string, password_needed: boolean, logged_in: boolean, status: Status}} Live */
/** @typedef {{name: string, text: string, spectrum_db: number[], spectrum_top_hz: number}} Monitor */
/** @typedef {{geometry: ?Geometry, properties: {waypoints: LonLat[]}}} Route */
/** @typedef {{khz?: number, area?: number, stations?: string, subjects?: string}} Letters */
/** @typedef {Letters & {areas: number[], frequency: Letters[], coastal: Letters[], ignore: string[]}} Selection */
/** @typedef {{outputs: Record<string, Selection>, locked: {subjects: string, areas: number[]}}} Selections */

export {};
