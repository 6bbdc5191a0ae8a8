//! The outline of each NAVAREA: its limits at sea, closed coarsely over land.
//!
//! The closing lines keep near the coast where another area's waters are close, so that a ship is
//! not counted near an area for its land alone. Elsewhere they take in the rivers that ships use.

use msi_text::LonLat;

const fn dm(degrees: u8, minutes: u8) -> f64 {
    degrees as f64 + minutes as f64 / 60.0
}

const USHANT: f64 = dm(48, 27);
const GIBRALTAR: f64 = -5.5;
const SUEZ_CANAL: f64 = 30.5;
const RIVER_PLATE: f64 = -dm(35, 50);
const CAPE_HORN: f64 = -dm(67, 16);
const ECUADOR_PERU: f64 = -dm(3, 24);
const PERU_CHILE: f64 = -dm(18, 21);
const KOREA_RUSSIA: f64 = dm(42, 17);
const BERING_STRAIT: f64 = -dm(168, 58);
/// The same meridian, reached eastwards.
const BERING_STRAIT_EAST: f64 = BERING_STRAIT + 360.0;

/// Longitude first. An outline that crosses 180° runs on past it.
#[rustfmt::skip]
pub(super) const OUTLINES: [&[LonLat]; 21] = [
    // I, United Kingdom
    &[
        [17.0, 65.0], [-5.0, 65.0], [-5.0, 75.0], [-35.0, 75.0], [-35.0, USHANT], [-1.0, USHANT],
        // Round the Channel, the North Sea, the Baltic and Ladoga.
        [2.0, 49.2], [7.0, 50.8], [14.0, 52.8], [22.0, 54.0], [25.0, 56.5], [33.5, 60.0],
        [31.0, 62.0], [27.0, 64.5], [26.0, 66.3], [21.0, 66.3],
    ],
    // II, France
    &[
        [-4.0, USHANT], [-35.0, USHANT], [-35.0, 7.0], [-20.0, 7.0], [-20.0, -6.0], [14.0, -6.0],
        // West Africa, the strait, Iberia and Biscay.
        [12.0, 4.0], [8.0, 7.5], [-10.0, 9.0], [-13.0, 22.0], [-8.0, 29.0], [GIBRALTAR, 34.5],
        [GIBRALTAR, 37.5], [-7.5, 39.0], [-7.0, 42.5], [-1.0, 43.0], [0.0, 45.0], [-1.3, 47.5],
    ],
    // III, Spain
    &[
        [GIBRALTAR, 35.0], [GIBRALTAR, 36.8],
        // The northern shore, the Black Sea and the Sea of Azov.
        [-1.5, 38.0], [-0.5, 40.5], [2.5, 42.0], [2.8, 43.7], [8.0, 44.6], [12.0, 45.9], [14.0, 46.0],
        [20.0, 42.5], [26.5, 42.0], [27.5, 45.5], [31.0, 47.5], [40.2, 47.7], [42.5, 42.3], [42.0, 40.8],
        // The Levant, the canal and Africa.
        [37.0, 37.0], [36.5, 34.0], [34.5, 30.9], [32.8, SUEZ_CANAL], [29.0, SUEZ_CANAL], [19.0, 29.7],
        [9.7, 33.3], [9.0, 36.0], [-1.0, 34.7],
    ],
    // IV, United States
    &[
        [-51.6, 4.5], [-48.0, 7.0], [-35.0, 7.0], [-35.0, 67.0], [-100.0, 67.0],
        // West of Hudson Bay and the Great Lakes, then down the isthmus, as for XII.
        [-98.5, 21.0], [-96.5, 18.3], [-94.5, 17.3], [-88.5, 14.8], [-85.5, 13.0], [-83.5, 9.8],
        [-82.3, 8.75], [-81.0, 8.55], [-80.2, 8.85], [-79.75, 9.1], [-79.2, 9.3], [-78.5, 9.15],
        [-77.7, 8.45], [-77.2, 7.6], [-76.0, 7.0], [-58.0, 5.0], [-52.0, 3.8],
    ],
    // V, Brazil
    &[
        [-51.6, 4.5], [-48.0, 7.0], [-20.0, 7.0], [-20.0, RIVER_PLATE], [-50.0, RIVER_PLATE],
        [-53.4, -dm(33, 45)],
        // Inland, with the Amazon to Manaus.
        [-54.0, -31.0], [-50.0, -20.0], [-61.0, -4.0], [-61.0, -2.5], [-52.0, 1.0], [-52.0, 3.8],
    ],
    // VI, Argentina
    &[
        [-53.4, -dm(33, 45)], [-50.0, RIVER_PLATE], [-20.0, RIVER_PLATE], [-20.0, -90.0],
        [CAPE_HORN, -90.0], [CAPE_HORN, -54.6],
        // Tierra del Fuego, the mouth of the Strait of Magellan, Patagonia and the Paraná.
        [-68.8, -53.6], [-68.6, -52.7], [-68.4, -52.3], [-70.0, -51.8], [-68.0, -46.0], [-65.5, -40.5],
        [-61.5, -31.3], [-58.0, -31.3],
    ],
    // VII, South Africa
    &[
        [14.0, -6.0], [-20.0, -6.0], [-20.0, -90.0], [80.0, -90.0], [80.0, -30.0], [55.0, -30.0],
        [55.0, -10.5], [39.0, -10.5],
    ],
    // VIII, India
    &[
        [39.0, -10.5], [55.0, -10.5], [55.0, -30.0], [95.0, -30.0], [95.0, 6.0], [98.5, 10.0],
        // Up the Kra isthmus, as for XI, and round the Bay of Bengal.
        [98.85, 10.3], [99.2, 11.5], [99.2, 13.0], [98.0, 17.5], [92.0, 24.0], [68.8, 24.3],
        [dm(68, 12), dm(23, 51)], [63.0, 12.0], [51.2, 12.0],
        // East Africa.
        [50.5, 10.5], [47.0, 6.0], [42.0, 1.0], [38.0, -5.0],
    ],
    // IX, Pakistan
    &[
        [68.8, 24.3], [dm(68, 12), dm(23, 51)], [63.0, 12.0], [51.2, 12.0],
        // The Gulf of Aden, the Red Sea, the canal and the Gulf.
        [50.5, 10.5], [44.0, 9.8], [42.0, 11.5], [38.5, 15.0], [36.0, 20.0], [32.3, 28.5],
        [32.0, SUEZ_CANAL], [32.8, SUEZ_CANAL], [35.3, 29.8], [47.0, 31.0], [50.0, 31.0], [57.5, 28.0],
        [67.0, 26.0],
    ],
    // X, Australia
    &[
        [80.0, -90.0], [80.0, -30.0], [95.0, -30.0], [95.0, -12.0], [127.0, -12.0], [127.0, -10.0],
        [141.0, -10.0], [141.0, 0.0], [170.0, 0.0], [170.0, -29.0], [160.0, -45.0], [160.0, -90.0],
    ],
    // XI, Japan
    &[
        [130.6, KOREA_RUSSIA], [135.0, KOREA_RUSSIA], [dm(138, 20), 45.0], [180.0, 45.0], [180.0, 0.0],
        [141.0, 0.0], [141.0, -10.0], [127.0, -10.0], [127.0, -12.0], [95.0, -12.0], [95.0, 6.0],
        [98.5, 10.0],
        // Up the Kra isthmus, then China with the Yangtze, and Korea.
        [98.85, 10.3], [99.2, 11.5], [99.2, 13.0], [100.0, 14.5], [105.0, 22.0], [112.0, 31.0],
        [116.5, 40.0], [122.0, 41.5], [130.2, 42.6],
    ],
    // XII, United States
    &[
        [-79.0, ECUADOR_PERU], [-120.0, ECUADOR_PERU], [-120.0, 0.0], [-180.0, 0.0], [-180.0, 50.0],
        [-188.0, 53.0], [BERING_STRAIT, 65.5], [BERING_STRAIT, 67.0], [-155.0, 67.0],
        // Behind the Pacific coast, then down the isthmus, as for IV.
        [-135.0, 61.0], [-120.0, 50.0], [-113.0, 33.0], [-104.0, 21.0], [-99.0, 17.5], [-94.5, 17.3],
        [-88.5, 14.8], [-85.5, 13.0], [-83.5, 9.8], [-82.3, 8.75], [-81.0, 8.55], [-80.2, 8.85],
        [-79.75, 9.1], [-79.2, 9.3], [-78.5, 9.15], [-77.7, 8.45], [-77.2, 7.6], [-76.5, 3.5],
    ],
    // XIII, Russia
    &[
        [130.6, KOREA_RUSSIA], [135.0, KOREA_RUSSIA], [dm(138, 20), 45.0], [180.0, 45.0], [180.0, 50.0],
        [172.0, 53.0], [BERING_STRAIT_EAST, 65.5], [BERING_STRAIT_EAST, 67.0], [178.0, 67.0],
        // Round the Sea of Okhotsk.
        [163.0, 63.0], [142.0, 60.5], [134.0, 55.0], [131.0, 43.5], [130.2, 42.6],
    ],
    // XIV, New Zealand
    &[[170.0, 0.0], [240.0, 0.0], [240.0, -90.0], [160.0, -90.0], [160.0, -45.0], [170.0, -29.0]],
    // XV, Chile
    &[
        [-69.0, PERU_CHILE], [-120.0, PERU_CHILE], [-120.0, -90.0], [CAPE_HORN, -90.0], [CAPE_HORN, -54.6],
        // Tierra del Fuego, the mouth of the Strait of Magellan and the Andes.
        [-68.8, -53.6], [-68.6, -52.7], [-68.4, -52.3], [-72.0, -51.5], [-72.0, -41.0],
    ],
    // XVI, Peru
    &[[-79.0, ECUADOR_PERU], [-120.0, ECUADOR_PERU], [-120.0, PERU_CHILE], [-69.0, PERU_CHILE]],
    // XVII and XVIII, Canada, with the head of Bathurst Inlet
    &[[BERING_STRAIT, 90.0], [BERING_STRAIT, 67.0], [-120.0, 67.0], [-120.0, 90.0]],
    &[[-120.0, 90.0], [-120.0, 67.0], [-109.0, 67.0], [-107.5, 66.0], [-106.0, 67.0], [-35.0, 67.0],
      [-35.0, 90.0]],
    // XIX, Norway
    &[
        [30.0, 71.0], [30.0, 90.0], [-35.0, 90.0], [-35.0, 75.0], [-5.0, 75.0], [-5.0, 65.0], [14.0, 65.0],
        // Inland to the frontier, and round Varanger, which lies east of the meridian.
        [18.5, 68.3], [30.8, 69.4], [30.8, 69.8], [32.0, 70.4],
    ],
    // XX, Russia
    &[
        [125.0, 70.0], [125.0, 90.0], [30.0, 90.0], [30.0, 71.0], [32.0, 70.4], [30.8, 69.8], [30.8, 69.4],
        // Round the White Sea, the Gulf of Ob and the Yenisei.
        [31.5, 66.7], [34.5, 63.7], [41.0, 63.5], [47.0, 65.5], [90.0, 65.5],
    ],
    // XXI, Russia
    &[[125.0, 70.0], [125.0, 90.0], [BERING_STRAIT_EAST, 90.0], [BERING_STRAIT_EAST, 67.0], [160.0, 67.0]],
];
