// Written by tests/compat/record-api at the release. Never edit it.

const _: () = {
    fn parts(it: msi::Address) { match it {
        msi::Address::AllShips => {}
        msi::Address::Area { area } => { let _: u8 = area; }
        msi::Address::Coastal { area, station, subject } => { let _: u8 = area; let _: char = station; let _: char = subject; }
        msi::Address::Circle { lat, lon, radius_nm } => { let _: f64 = lat; let _: f64 = lon; let _: u16 = radius_nm; }
        msi::Address::Rectangle { lat, lon, north_deg, east_deg } => { let _: f64 = lat; let _: f64 = lon; let _: u16 = north_deg; let _: u16 = east_deg; }
        msi::Address::Unknown { raw } => { let _: String = raw; }
        _ => {}
    } }
    fn contains<'it>(it: &'it msi::Address, position: msi::Position) -> Option<bool> { msi::Address::contains(it, position) }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Address>; }
};

const _: () = {
    fn parts(it: msi::Alarm) { match it {
        msi::Alarm::Distress => {}
        msi::Alarm::Urgency => {}
        msi::Alarm::Sar => {}
        _ => {}
    } }
    assert!(msi::Alarm::Distress as i128 == 0);
    assert!(msi::Alarm::Urgency as i128 == 1);
    assert!(msi::Alarm::Sar as i128 == 2);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Alarm>; }
    { fn traits<T: From<msi::Alarm>>() {} let _ = traits::<msi::AlertKind>; }
};

const _: () = {
    fn parts(it: msi::Alert) { match it {
        msi::Alert { kind, identifier, instance, class, state, title, description, message, changed, revision, escalation, .. } => { let _: msi::AlertKind = kind; let _: u32 = identifier; let _: u32 = instance; let _: msi::AlertClass = class; let _: msi::AlertState = state; let _: String = title; let _: String = description; let _: Option<msi::MessageId> = message; let _: jiff::Timestamp = changed; let _: u8 = revision; let _: u8 = escalation; }
    } }
    fn is_latched<'it>(it: &'it msi::Alert) -> bool { msi::Alert::is_latched(it) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Alert>; }
};

const _: () = {
    fn parts(it: msi::AlertClass) { match it {
        msi::AlertClass::Warning => {}
        msi::AlertClass::Caution => {}
        _ => {}
    } }
    assert!(msi::AlertClass::Warning as i128 == 0);
    assert!(msi::AlertClass::Caution as i128 == 1);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::AlertClass>; }
};

const _: () = {
    fn parts(it: msi::AlertKind) { match it {
        msi::AlertKind::Distress => {}
        msi::AlertKind::Sar => {}
        msi::AlertKind::Urgency => {}
        msi::AlertKind::LostFunction => {}
        msi::AlertKind::ImpairedFunction => {}
        msi::AlertKind::Msi => {}
        msi::AlertKind::LostConnection => {}
        msi::AlertKind::LostPosition => {}
        msi::AlertKind::DoubtfulPosition => {}
        msi::AlertKind::StorageLow => {}
        msi::AlertKind::PaperLow => {}
        _ => {}
    } }
    assert!(msi::AlertKind::Distress as i128 == 0);
    assert!(msi::AlertKind::Sar as i128 == 1);
    assert!(msi::AlertKind::Urgency as i128 == 2);
    assert!(msi::AlertKind::LostFunction as i128 == 3);
    assert!(msi::AlertKind::ImpairedFunction as i128 == 4);
    assert!(msi::AlertKind::Msi as i128 == 5);
    assert!(msi::AlertKind::LostConnection as i128 == 6);
    assert!(msi::AlertKind::LostPosition as i128 == 7);
    assert!(msi::AlertKind::DoubtfulPosition as i128 == 8);
    assert!(msi::AlertKind::StorageLow as i128 == 9);
    assert!(msi::AlertKind::PaperLow as i128 == 10);
    fn identifier(it: msi::AlertKind) -> u32 { msi::AlertKind::identifier(it) }
    fn title(it: msi::AlertKind) -> &'static str { msi::AlertKind::title(it) }
    fn is_alarm(it: msi::AlertKind) -> bool { msi::AlertKind::is_alarm(it) }
    fn class(it: msi::AlertKind) -> msi::AlertClass { msi::AlertKind::class(it) }
    { fn traits<T: Clone + Copy + Eq + From<msi::Alarm> + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::AlertKind>; }
};

const _: () = {
    fn parts(it: msi::AlertState) { match it {
        msi::AlertState::Unacknowledged => {}
        msi::AlertState::Silenced => {}
        msi::AlertState::Active => {}
        msi::AlertState::Rectified => {}
        msi::AlertState::Normal => {}
    } }
    assert!(msi::AlertState::Unacknowledged as i128 == 0);
    assert!(msi::AlertState::Silenced as i128 == 1);
    assert!(msi::AlertState::Active as i128 == 2);
    assert!(msi::AlertState::Rectified as i128 == 3);
    assert!(msi::AlertState::Normal as i128 == 4);
    fn is_unacknowledged(it: msi::AlertState) -> bool { msi::AlertState::is_unacknowledged(it) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::AlertState>; }
};

const _: () = {
    fn parts(it: msi::Alerts) { match it {
        msi::Alerts { .. } => { }
    } }
    fn resume(alarms: Vec<msi::Alert>, now: msi::Now) -> msi::Alerts { msi::Alerts::resume(alarms, now) }
    fn raise_alarm<'it>(it: &'it mut msi::Alerts, alarm: msi::Alarm, message: msi::MessageId, description: &str, now: msi::Now) { msi::Alerts::raise_alarm(it, alarm, message, description, now) }
    fn describe_alarm<'it>(it: &'it mut msi::Alerts, message: &msi::MessageId, description: impl std::ops::FnOnce() -> String, now: msi::Now) -> bool { msi::Alerts::describe_alarm(it, message, description, now) }
    fn set_condition<'it>(it: &'it mut msi::Alerts, kind: msi::AlertKind, part: &str, cause: Option<&str>, now: msi::Now) { msi::Alerts::set_condition(it, kind, part, cause, now) }
    fn acknowledge<'it>(it: &'it mut msi::Alerts, instance: u32, now: msi::Now) -> Result<msi::Alert, msi::Refusal> { msi::Alerts::acknowledge(it, instance, now) }
    fn silence<'it>(it: &'it mut msi::Alerts, instance: u32, now: msi::Now) -> Result<(), msi::Refusal> { msi::Alerts::silence(it, instance, now) }
    fn tick<'it>(it: &'it mut msi::Alerts, now: msi::Now) { msi::Alerts::tick(it, now) }
    fn all<'it>(it: &'it msi::Alerts) -> Vec<msi::Alert> { msi::Alerts::all(it) }
    fn latched<'it>(it: &'it msi::Alerts) -> impl Iterator<Item = &'it msi::Alert> { msi::Alerts::latched(it) }
    { fn traits<T: Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Alerts>; }
};

const _: () = {
    fn parts(it: msi::Refusal) { match it {
        msi::Refusal::NotActive => {}
        msi::Refusal::Caution => {}
        _ => {}
    } }
    assert!(msi::Refusal::NotActive as i128 == 0);
    assert!(msi::Refusal::Caution as i128 == 1);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Refusal>; }
};

const _: () = {
    fn parts(it: msi::Areas) { match it {
        msi::Areas { .. } => { }
    } }
    fn at(position: msi::Position) -> msi::Areas { msi::Areas::at(position) }
    fn near(position: msi::Position) -> msi::Areas { msi::Areas::near(position) }
    fn contains(it: msi::Areas, area: u8) -> bool { msi::Areas::contains(it, area) }
    fn insert<'it>(it: &'it mut msi::Areas, area: u8) { msi::Areas::insert(it, area) }
    fn is_empty(it: msi::Areas) -> bool { msi::Areas::is_empty(it) }
    fn iter(it: msi::Areas) -> impl Iterator<Item = u8> { msi::Areas::iter(it) }
    { fn traits<T: Clone + Copy + Default + Eq + FromIterator<u8> + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::ops::BitOr<Output = msi::Areas> + std::ops::BitOrAssign + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Areas>; }
};

const _: () = {
    fn parts(it: msi::Changes) { match it {
        msi::Changes { heard, records, events, alarms, .. } => { let _: Option<(msi::MessageId, msi::Outcome)> = heard; let _: Vec<msi::Record> = records; let _: Vec<msi::Event> = events; let _: Vec<(msi::MessageId, msi::Alarm)> = alarms; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Changes>; }
};

const _: () = {
    fn parts(it: msi::Event) { match it {
        msi::Event { kind, message, outputs, .. } => { let _: msi::EventKind = kind; let _: msi::Message = message; let _: Vec<String> = outputs; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Event>; }
};

const _: () = {
    fn parts(it: msi::EventKind) { match it {
        msi::EventKind::New => {}
        msi::EventKind::Improved => {}
        msi::EventKind::Cancelled => {}
        msi::EventKind::Expired => {}
    } }
    assert!(msi::EventKind::New as i128 == 0);
    assert!(msi::EventKind::Improved as i128 == 1);
    assert!(msi::EventKind::Cancelled as i128 == 2);
    assert!(msi::EventKind::Expired as i128 == 3);
    fn name(it: msi::EventKind) -> &'static str { msi::EventKind::name(it) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::EventKind>; }
};

const _: () = {
    fn parts(it: msi::Outcome) { match it {
        msi::Outcome::New => {}
        msi::Outcome::Improved => {}
        msi::Outcome::Repeat => {}
    } }
    assert!(msi::Outcome::New as i128 == 0);
    assert!(msi::Outcome::Improved as i128 == 1);
    assert!(msi::Outcome::Repeat as i128 == 2);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Outcome>; }
};

const _: () = {
    fn parts(it: msi::Clock) { match it {
        msi::Clock { .. } => { }
    } }
    fn advance<'it>(it: &'it mut msi::Clock, elapsed: std::time::Duration, system: jiff::Timestamp) -> msi::Now { msi::Clock::advance(it, elapsed, system) }
    fn set_ship_time<'it>(it: &'it mut msi::Clock, utc: jiff::Timestamp) { msi::Clock::set_ship_time(it, utc) }
    fn witness<'it>(it: &'it mut msi::Clock, utc: jiff::Timestamp) { msi::Clock::witness(it, utc) }
    fn follows_ship<'it>(it: &'it msi::Clock) -> bool { msi::Clock::follows_ship(it) }
    { fn traits<T: Clone + Default + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Clock>; }
};

const _: () = {
    fn parts(it: msi::Now) { match it {
        msi::Now { utc, not_before, running, .. } => { let _: jiff::Timestamp = utc; let _: Option<jiff::Timestamp> = not_before; let _: std::time::Duration = running; }
    } }
    fn replaying(utc: jiff::Timestamp) -> msi::Now { msi::Now::replaying(utc) }
    fn stamp(it: msi::Now) -> jiff::Timestamp { msi::Now::stamp(it) }
    fn unconfirmed(it: msi::Now, utc: jiff::Timestamp) -> msi::Now { msi::Now::unconfirmed(it, utc) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Now>; }
};

const _: () = {
    fn parts(it: msi::Fix) { match it {
        msi::Fix { position, source, at, .. } => { let _: msi::Position = position; let _: msi::FixSource = source; let _: std::time::Duration = at; }
    } }
    fn new(position: msi::Position, source: msi::FixSource, at: std::time::Duration) -> msi::Fix { msi::Fix::new(position, source, at) }
    fn age<'it>(it: &'it msi::Fix, now: msi::Now) -> std::time::Duration { msi::Fix::age(it, now) }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Fix>; }
};

const _: () = {
    fn parts(it: msi::FixSource) { match it {
        msi::FixSource::Automatic => {}
        msi::FixSource::Manual => {}
        msi::FixSource::Fixed => {}
        _ => {}
    } }
    assert!(msi::FixSource::Automatic as i128 == 0);
    assert!(msi::FixSource::Manual as i128 == 1);
    assert!(msi::FixSource::Fixed as i128 == 2);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::FixSource>; }
};

const _: () = {
    fn parts(it: msi::EgcHeader) { match it {
        msi::EgcHeader { les, sequence, ocean_region, priority, service, address, packet_address, schedule, .. } => { let _: Option<u16> = les; let _: Option<u32> = sequence; let _: Option<u8> = ocean_region; let _: Option<msi::Priority> = priority; let _: Option<String> = service; let _: msi::Address = address; let _: Option<String> = packet_address; let _: Option<msi::Schedule> = schedule; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::EgcHeader>; }
};

const _: () = {
    fn parts(it: msi::Frequency) { match it {
        msi::Frequency::Khz490 => {}
        msi::Frequency::Khz518 => {}
        msi::Frequency::Khz4209_5 => {}
        _ => {}
    } }
    assert!(msi::Frequency::Khz490 as i128 == 0);
    assert!(msi::Frequency::Khz518 as i128 == 1);
    assert!(msi::Frequency::Khz4209_5 as i128 == 2);
    fn khz(it: msi::Frequency) -> f64 { msi::Frequency::khz(it) }
    fn from_khz(khz: f64) -> Option<msi::Frequency> { msi::Frequency::from_khz(khz) }
    { fn traits<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Frequency>; }
};

const _: () = {
    fn parts(it: msi::Header) { match it {
        msi::Header::Navtex(_0) => { let _: msi::NavtexHeader = _0; }
        msi::Header::Egc(_0) => { let _: msi::EgcHeader = _0; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Header>; }
};

const _: () = {
    fn parts(it: msi::NavtexHeader) { match it {
        msi::NavtexHeader { station, subject, serial, frequency_khz, .. } => { let _: Option<char> = station; let _: Option<char> = subject; let _: Option<u8> = serial; let _: Option<msi::Frequency> = frequency_khz; }
    } }
    fn new(station: char, subject: char, serial: u8) -> msi::NavtexHeader { msi::NavtexHeader::new(station, subject, serial) }
    fn is_whole<'it>(it: &'it msi::NavtexHeader) -> bool { msi::NavtexHeader::is_whole(it) }
    { fn traits<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::NavtexHeader>; }
};

const _: () = {
    fn parts(it: msi::Priority) { match it {
        msi::Priority::Routine => {}
        msi::Priority::Safety => {}
        msi::Priority::Urgency => {}
        msi::Priority::Distress => {}
    } }
    assert!(msi::Priority::Routine as i128 == 0);
    assert!(msi::Priority::Safety as i128 == 1);
    assert!(msi::Priority::Urgency as i128 == 2);
    assert!(msi::Priority::Distress as i128 == 3);
    fn name(it: msi::Priority) -> &'static str { msi::Priority::name(it) }
    { fn traits<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Priority>; }
};

const _: () = {
    fn parts(it: msi::Schedule) { match it {
        msi::Schedule { code, interval_hours, broadcasts, echo, .. } => { let _: String = code; let _: Option<u16> = interval_hours; let _: Option<u8> = broadcasts; let _: Option<bool> = echo; }
    } }
    { fn traits<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Schedule>; }
};

const _: () = {
    fn parts(it: msi::Letters) { match it {
        msi::Letters { .. } => { }
    } }
    const _: msi::Letters = msi::Letters::ALL;
    const fn from_mask(mask: u32) -> msi::Letters { msi::Letters::from_mask(mask) }
    const fn mask(it: msi::Letters) -> u32 { msi::Letters::mask(it) }
    fn contains(it: msi::Letters, letter: char) -> bool { msi::Letters::contains(it, letter) }
    { fn traits<T: From<msi::Letters>>() {} let _ = traits::<String>; }
    { fn traits<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + TryFrom<String, Error = msi::NotALetter> + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = msi::NotALetter>>() {} let _ = traits::<msi::Letters>; }
};

const _: () = {
    fn parts(it: msi::NotALetter) { match it {
        msi::NotALetter { .. } => { }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::NotALetter>; }
};

const _: () = {
    fn parts(it: msi::Message) { match it {
        msi::Message { schema, id, revision, path, received, priority, category, navtex, egc, text, complete, error_rate, reading, state, sender, distance_nm, route_distance_nm, .. } => { let _: u8 = schema; let _: msi::MessageId = id; let _: u32 = revision; let _: msi::Path = path; let _: jiff::Timestamp = received; let _: msi::Priority = priority; let _: msi_text::Category = category; let _: Option<msi::NavtexHeader> = navtex; let _: Option<msi::EgcHeader> = egc; let _: String = text; let _: bool = complete; let _: f64 = error_rate; let _: msi_text::Reading = reading; let _: msi::State = state; let _: Option<String> = sender; let _: Option<f64> = distance_nm; let _: Option<f64> = route_distance_nm; }
    } }
    fn of(reception: &msi::Reception, now: msi::Now) -> msi::Message { msi::Message::of(reception, now) }
    fn locate<'it>(it: &'it mut msi::Message, ship: Option<msi::Position>, route: Option<&msi::Route>) { msi::Message::locate(it, ship, route) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Message>; }
};

const _: () = {
    fn parts(it: msi::MessageId) { match it {
        msi::MessageId { .. } => { }
    } }
    fn as_str<'it>(it: &'it msi::MessageId) -> &'it str { msi::MessageId::as_str(it) }
    { fn traits<T: Clone + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + for<'any> From<&'any str> + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::MessageId>; }
};

const _: () = {
    fn parts(it: msi::Path) { match it {
        msi::Path::Navtex => {}
        msi::Path::Egc => {}
    } }
    assert!(msi::Path::Navtex as i128 == 0);
    assert!(msi::Path::Egc as i128 == 1);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Path>; }
};

const _: () = {
    fn parts(it: msi::State) { match it {
        msi::State::InForce => {}
        msi::State::Cancelled => {}
        msi::State::Expired => {}
        msi::State::Superseded => {}
        msi::State::AgedOut => {}
        _ => {}
    } }
    assert!(msi::State::InForce as i128 == 0);
    assert!(msi::State::Cancelled as i128 == 1);
    assert!(msi::State::Expired as i128 == 2);
    assert!(msi::State::Superseded as i128 == 3);
    assert!(msi::State::AgedOut as i128 == 4);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::State>; }
};

const _: () = {
    fn same(it: msi::Category) -> msi_text::Category { it }
};

const _: () = {
    fn same(it: msi::Geometry) -> msi_text::Geometry { it }
};

const _: () = {
    fn same(it: msi::Reading) -> msi_text::Reading { it }
};

const _: () = {
    fn same(it: msi::Reference) -> msi_text::Reference { it }
};

const _: () = {
    fn parts(it: msi::ImpossiblePosition) { match it {
        msi::ImpossiblePosition { .. } => { }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::ImpossiblePosition>; }
    { fn traits<T: From<msi::ImpossiblePosition>>() {} let _ = traits::<msi::UnreadablePosition>; }
};

const _: () = {
    fn parts(it: msi::Position) { match it {
        msi::Position { .. } => { }
    } }
    fn new(lat: f64, lon: f64) -> Result<msi::Position, msi::ImpossiblePosition> { msi::Position::new(lat, lon) }
    fn lat(it: msi::Position) -> f64 { msi::Position::lat(it) }
    fn lon(it: msi::Position) -> f64 { msi::Position::lon(it) }
    fn distance_nm(it: msi::Position, other: msi::Position) -> f64 { msi::Position::distance_nm(it, other) }
    fn distance_to_nm(it: msi::Position, geometry: &msi_text::Geometry) -> Option<f64> { msi::Position::distance_to_nm(it, geometry) }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = msi::UnreadablePosition>>() {} let _ = traits::<msi::Position>; }
};

const _: () = {
    fn parts(it: msi::UnreadablePosition) { match it {
        msi::UnreadablePosition::Notation => {}
        msi::UnreadablePosition::Minutes => {}
        msi::UnreadablePosition::Impossible(_0) => { let _: msi::ImpossiblePosition = _0; }
        _ => {}
    } }
    { fn traits<T: Clone + Eq + From<msi::ImpossiblePosition> + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::UnreadablePosition>; }
};

const _: () = {
    fn parts(it: msi::Guess) { match it {
        msi::Guess { character, certainty } => { let _: char = character; let _: f32 = certainty; }
    } }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Guess>; }
};

const _: () = {
    fn parts(it: msi::Reception) { match it {
        msi::Reception { header, text, guesses, complete, signal, distress, .. } => { let _: msi::Header = header; let _: String = text; let _: Vec<msi::Guess> = guesses; let _: bool = complete; let _: Option<msi::Signal> = signal; let _: Option<msi_text::Distress> = distress; }
    } }
    const _: usize = msi::Reception::MAX_TEXT;
    fn new(header: msi::Header, text: impl Into<String>, complete: bool) -> msi::Reception { msi::Reception::new(header, text, complete) }
    fn doubt_mark<'it>(it: &'it msi::Reception) -> char { msi::Reception::doubt_mark(it) }
    fn error_rate<'it>(it: &'it msi::Reception) -> f64 { msi::Reception::error_rate(it) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Reception>; }
};

const _: () = {
    fn parts(it: msi::Signal) { match it {
        msi::Signal { snr_db, centre_hz, offset_hz, .. } => { let _: f32 = snr_db; let _: f32 = centre_hz; let _: Option<f32> = offset_hz; }
    } }
    { fn traits<T: Clone + Copy + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Signal>; }
};

const _: () = {
    fn parts(it: msi::Record) { match it {
        msi::Record { message, read, kept, .. } => { let _: msi::Message = message; let _: bool = read; let _: bool = kept; }
    } }
    fn passed<'it>(it: &'it msi::Record) -> bool { msi::Record::passed(it) }
    fn passed_to<'it>(it: &'it msi::Record, output: &str) -> bool { msi::Record::passed_to(it, output) }
    fn reason<'it>(it: &'it msi::Record) -> String { msi::Record::reason(it) }
    fn receptions<'it>(it: &'it msi::Record) -> u32 { msi::Record::receptions(it) }
    fn ended_by<'it>(it: &'it msi::Record) -> Option<&'it msi::MessageId> { msi::Record::ended_by(it) }
    fn is_live<'it>(it: &'it msi::Record, now: msi::Now) -> bool { msi::Record::is_live(it, now) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Record>; }
};

const _: () = {
    fn parts(it: msi::Route) { match it {
        msi::Route { .. } => { }
    } }
    const _: usize = msi::Route::MAX_BYTES;
    const _: usize = msi::Route::MAX_WAYPOINTS;
    const _: u32 = msi::Route::MAX_LENGTH_NM;
    fn parse(text: &str) -> Result<msi::Route, msi::RouteError> { msi::Route::parse(text) }
    fn name<'it>(it: &'it msi::Route) -> Option<&'it str> { msi::Route::name(it) }
    fn waypoints<'it>(it: &'it msi::Route) -> &'it [msi::Position] { msi::Route::waypoints(it) }
    fn geometry<'it>(it: &'it msi::Route) -> &'it msi_text::Geometry { msi::Route::geometry(it) }
    fn areas<'it>(it: &'it msi::Route) -> msi::Areas { msi::Route::areas(it) }
    fn distance_nm<'it>(it: &'it msi::Route, geometry: &msi_text::Geometry) -> Option<f64> { msi::Route::distance_nm(it, geometry) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Route>; }
};

const _: () = {
    fn parts(it: msi::RouteError) { match it {
        msi::RouteError::TooLarge => {}
        msi::RouteError::Archive => {}
        msi::RouteError::Xml(_0) => { let _: String = _0; }
        msi::RouteError::Format(_0) => { let _: String = _0; }
        msi::RouteError::Empty => {}
        msi::RouteError::TooManyWaypoints => {}
        msi::RouteError::TooLong => {}
        msi::RouteError::Waypoint { line } => { let _: u32 = line; }
        _ => {}
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::RouteError>; }
};

const _: () = {
    fn parts(it: msi::Selection) { match it {
        msi::Selection { stations, subjects, areas, .. } => { let _: msi::Letters = stations; let _: msi::Letters = subjects; let _: msi::Areas = areas; }
    } }
    fn navtex<'it>(it: &'it msi::Selection, frequency: msi::Frequency) -> (msi::Letters, msi::Letters) { msi::Selection::navtex(it, frequency) }
    fn set_navtex<'it>(it: &'it mut msi::Selection, frequency: msi::Frequency, stations: msi::Letters, subjects: msi::Letters) { msi::Selection::set_navtex(it, frequency, stations, subjects) }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + schemars::JsonSchema + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Selection>; }
};

const _: () = {
    fn parts(it: msi::Station) { match it {
        msi::Station { name, letter, frequency_khz, position, range_nm, .. } => { let _: String = name; let _: char = letter; let _: msi::Frequency = frequency_khz; let _: msi::Position = position; let _: u16 = range_nm; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Station>; }
};

const _: () = {
    fn parts(it: msi::Stations) { match it {
        msi::Stations { .. } => { }
    } }
    fn amend<'it>(it: &'it mut msi::Stations, station: msi::Station) { msi::Stations::amend(it, station) }
    fn iter<'it>(it: &'it msi::Stations) -> impl Iterator<Item = &'it msi::Station> { msi::Stations::iter(it) }
    fn likely_sender<'it>(it: &'it msi::Stations, station: char, frequency: Option<msi::Frequency>, position: Option<msi::Position>) -> Option<&'it msi::Station> { msi::Stations::likely_sender(it, station, frequency, position) }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Stations>; }
};

const _: () = {
    fn parts(it: msi::Watch) { match it {
        msi::Watch { .. } => { }
    } }
    fn missed<'it>(it: &'it msi::Watch) -> Vec<msi_text::Reference> { msi::Watch::missed(it) }
    fn receive<'it>(it: &'it mut msi::Watch, reception: msi::Reception, now: msi::Now) -> msi::Changes { msi::Watch::receive(it, reception, now) }
    fn announce<'it>(it: &'it mut msi::Watch, header: msi::EgcHeader, now: msi::Now) -> msi::Changes { msi::Watch::announce(it, header, now) }
    const _: &str = msi::Watch::GATEWAY;
    const _: usize = msi::Watch::MAX_RECORDS;
    const _: usize = msi::Watch::MAX_BYTES;
    fn new() -> msi::Watch { msi::Watch::new() }
    fn restore<'it>(it: &'it mut msi::Watch, records: Vec<msi::Record>, now: msi::Now) { msi::Watch::restore(it, records, now) }
    fn set_selections<'it>(it: &'it mut msi::Watch, selections: std::collections::BTreeMap<String, msi::Selection>, now: msi::Now) -> msi::Changes { msi::Watch::set_selections(it, selections, now) }
    fn set_fix<'it>(it: &'it mut msi::Watch, fix: msi::Fix, now: msi::Now) -> msi::Changes { msi::Watch::set_fix(it, fix, now) }
    fn set_route<'it>(it: &'it mut msi::Watch, route: Option<msi::Route>, now: msi::Now) -> msi::Changes { msi::Watch::set_route(it, route, now) }
    fn set_stations<'it>(it: &'it mut msi::Watch, stations: msi::Stations) { msi::Watch::set_stations(it, stations) }
    fn tick<'it>(it: &'it mut msi::Watch, now: msi::Now) -> msi::Changes { msi::Watch::tick(it, now) }
    fn mark_read<'it>(it: &'it mut msi::Watch, id: &msi::MessageId) -> msi::Changes { msi::Watch::mark_read(it, id) }
    fn keep<'it>(it: &'it mut msi::Watch, id: &msi::MessageId, kept: bool) -> msi::Changes { msi::Watch::keep(it, id, kept) }
    fn get<'it>(it: &'it msi::Watch, id: &msi::MessageId) -> Option<&'it msi::Record> { msi::Watch::get(it, id) }
    fn records<'it>(it: &'it msi::Watch) -> impl Iterator<Item = &'it msi::Record> { msi::Watch::records(it) }
    fn areas<'it>(it: &'it msi::Watch) -> msi::Areas { msi::Watch::areas(it) }
    fn unread<'it>(it: &'it msi::Watch) -> usize { msi::Watch::unread(it) }
    { fn traits<T: Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<msi::Watch>; }
};
