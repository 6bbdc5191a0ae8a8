// Written by tests/compat/record-api at the release. Never edit it.

const _: () = {
    fn parts(it: msi_text::Category) { match it {
        msi_text::Category::NavigationalWarning => {}
        msi_text::Category::MeteorologicalWarning => {}
        msi_text::Category::MeteorologicalForecast => {}
        msi_text::Category::IceReport => {}
        msi_text::Category::SearchAndRescue => {}
        msi_text::Category::Piracy => {}
        msi_text::Category::PilotService => {}
        msi_text::Category::NavigationAid => {}
        msi_text::Category::ChartCorrection => {}
        msi_text::Category::NoMessages => {}
        msi_text::Category::Other => {}
        _ => {}
    } }
    assert!(msi_text::Category::NavigationalWarning as i128 == 0);
    assert!(msi_text::Category::MeteorologicalWarning as i128 == 1);
    assert!(msi_text::Category::MeteorologicalForecast as i128 == 2);
    assert!(msi_text::Category::IceReport as i128 == 3);
    assert!(msi_text::Category::SearchAndRescue as i128 == 4);
    assert!(msi_text::Category::Piracy as i128 == 5);
    assert!(msi_text::Category::PilotService as i128 == 6);
    assert!(msi_text::Category::NavigationAid as i128 == 7);
    assert!(msi_text::Category::ChartCorrection as i128 == 8);
    assert!(msi_text::Category::NoMessages as i128 == 9);
    assert!(msi_text::Category::Other as i128 == 10);
    fn name(it: msi_text::Category) -> &'static str { msi_text::Category::name(it) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Category>; }
};

const _: () = {
    fn parts(it: msi_text::Geometry) { match it {
        msi_text::Geometry::Point { coordinates } => { let _: msi_text::LonLat = coordinates; }
        msi_text::Geometry::MultiPoint { coordinates } => { let _: Vec<msi_text::LonLat> = coordinates; }
        msi_text::Geometry::LineString { coordinates } => { let _: Vec<msi_text::LonLat> = coordinates; }
        msi_text::Geometry::MultiLineString { coordinates } => { let _: Vec<Vec<msi_text::LonLat>> = coordinates; }
        msi_text::Geometry::Polygon { coordinates } => { let _: Vec<Vec<msi_text::LonLat>> = coordinates; }
        msi_text::Geometry::MultiPolygon { coordinates } => { let _: Vec<Vec<Vec<msi_text::LonLat>>> = coordinates; }
        msi_text::Geometry::GeometryCollection { geometries } => { let _: Vec<msi_text::Geometry> = geometries; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Geometry>; }
};

const _: () = {
    fn same(it: msi_text::LonLat) -> [f64; 2] { it }
};

const _: () = {
    fn parts(it: msi_text::Bulletin) { match it {
        msi_text::Bulletin { in_force, .. } => { let _: Vec<msi_text::Reference> = in_force; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Bulletin>; }
};

const _: () = {
    fn parts(it: msi_text::Distress) { match it {
        msi_text::Distress { mmsi, vessel, position, position_time, cancelled, .. } => { let _: Option<String> = mmsi; let _: Option<String> = vessel; let _: Option<msi_text::LonLat> = position; let _: Option<jiff::Timestamp> = position_time; let _: bool = cancelled; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Distress>; }
};

const _: () = {
    fn parts(it: msi_text::Reading) { match it {
        msi_text::Reading { reference, issued, expires, cancels, cancels_navtex, cancels_itself, positions, geometry, partial, category, distress, bulletin, .. } => { let _: Option<msi_text::Reference> = reference; let _: Option<jiff::Timestamp> = issued; let _: Option<jiff::Timestamp> = expires; let _: Vec<msi_text::Reference> = cancels; let _: Vec<String> = cancels_navtex; let _: bool = cancels_itself; let _: Vec<msi_text::LonLat> = positions; let _: Option<msi_text::Geometry> = geometry; let _: bool = partial; let _: Option<msi_text::Category> = category; let _: Option<msi_text::Distress> = distress; let _: Option<msi_text::Bulletin> = bulletin; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Reading>; }
};

const _: () = {
    fn parts(it: msi_text::Reference) { match it {
        msi_text::Reference { series, number, year, .. } => { let _: Option<String> = series; let _: u32 = number; let _: Option<i16> = year; }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi_text::Reference>; }
};

const _: () = {
    fn read(text: &str, received: Option<jiff::Timestamp>) -> msi_text::Reading { msi_text::read(text, received) }
};
