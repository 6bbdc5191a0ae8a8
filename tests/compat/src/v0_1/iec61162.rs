// Written by tests/compat/record-api at the release. Never edit it.

const _: () = {
    fn parts(it: iec61162::Alc) { match it {
        iec61162::Alc { part, id, alerts, .. } => { let _: iec61162::Part = part; let _: Option<u8> = id; let _: Vec<(iec61162::AlertName, u8)> = alerts; }
    } }
    fn write(talker: iec61162::Talker, id: u8, alerts: &[(iec61162::AlertName, u8)]) -> Vec<iec61162::Written> { iec61162::Alc::write(talker, id, alerts) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Alc>; }
};

const _: () = {
    fn parts(it: iec61162::AlertName) { match it {
        iec61162::AlertName { manufacturer, identifier, instance } => { let _: Option<String> = manufacturer; let _: u32 = identifier; let _: Option<u32> = instance; }
    } }
    { fn traits<T: Clone + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::AlertName>; }
};

const _: () = {
    fn parts(it: iec61162::AlertState) { match it {
        iec61162::AlertState::Unacknowledged => {}
        iec61162::AlertState::Silenced => {}
        iec61162::AlertState::Acknowledged => {}
        iec61162::AlertState::Transferred => {}
        iec61162::AlertState::Rectified => {}
        iec61162::AlertState::Normal => {}
    } }
    assert!(iec61162::AlertState::Unacknowledged as i128 == 0);
    assert!(iec61162::AlertState::Silenced as i128 == 1);
    assert!(iec61162::AlertState::Acknowledged as i128 == 2);
    assert!(iec61162::AlertState::Transferred as i128 == 3);
    assert!(iec61162::AlertState::Rectified as i128 == 4);
    assert!(iec61162::AlertState::Normal as i128 == 5);
    fn is_active(it: iec61162::AlertState) -> bool { iec61162::AlertState::is_active(it) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::AlertState>; }
};

const _: () = {
    fn parts(it: iec61162::Alf) { match it {
        iec61162::Alf { part, id, changed, category, priority, state, name, revision, escalation, text } => { let _: iec61162::Part = part; let _: Option<u8> = id; let _: Option<jiff::civil::Time> = changed; let _: Option<char> = category; let _: Option<char> = priority; let _: Option<iec61162::AlertState> = state; let _: iec61162::AlertName = name; let _: Option<u8> = revision; let _: Option<u8> = escalation; let _: String = text; }
    } }
    const _: usize = iec61162::Alf::LONGEST_TITLE;
    fn write<'it>(it: &'it iec61162::Alf, talker: iec61162::Talker, description: &str) -> Vec<iec61162::Written> { iec61162::Alf::write(it, talker, description) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Alf>; }
};

const _: () = {
    fn parts(it: iec61162::Alr) { match it {
        iec61162::Alr { changed, number, active, acknowledged, text } => { let _: Option<jiff::civil::Time> = changed; let _: u16 = number; let _: bool = active; let _: bool = acknowledged; let _: String = text; }
    } }
    fn write<'it>(it: &'it iec61162::Alr, talker: iec61162::Talker) -> iec61162::Written { iec61162::Alr::write(it, talker) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Alr>; }
};

const _: () = {
    fn parts(it: iec61162::Hbt) { match it {
        iec61162::Hbt { interval, normal, id } => { let _: Option<std::time::Duration> = interval; let _: bool = normal; let _: Option<u8> = id; }
    } }
    fn write<'it>(it: &'it iec61162::Hbt, talker: iec61162::Talker) -> iec61162::Written { iec61162::Hbt::write(it, talker) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Hbt>; }
};

const _: () = {
    fn parts(it: iec61162::Acn) { match it {
        iec61162::Acn { name, command, .. } => { let _: iec61162::AlertName = name; let _: iec61162::AlertCommand = command; }
    } }
    fn refuse<'it>(it: &'it iec61162::Acn, talker: iec61162::Talker, utc: Option<jiff::civil::Time>) -> iec61162::Written { iec61162::Acn::refuse(it, talker, utc) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Acn>; }
};

const _: () = {
    fn parts(it: iec61162::AlertCommand) { match it {
        iec61162::AlertCommand::Acknowledge => {}
        iec61162::AlertCommand::Repeat => {}
        iec61162::AlertCommand::Transfer => {}
        iec61162::AlertCommand::Silence => {}
    } }
    assert!(iec61162::AlertCommand::Acknowledge as i128 == 65);
    assert!(iec61162::AlertCommand::Repeat as i128 == 81);
    assert!(iec61162::AlertCommand::Transfer as i128 == 79);
    assert!(iec61162::AlertCommand::Silence as i128 == 83);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::AlertCommand>; }
};

const _: () = {
    fn parts(it: iec61162::Nak<'static>) { match it {
        iec61162::Nak { asker, formatter, reason, text } => { let _: &'static str = asker; let _: &'static str = formatter; let _: iec61162::NakReason = reason; let _: &'static str = text; }
    } }
    fn write<'it>(it: &'it iec61162::Nak<'static>, talker: iec61162::Talker) -> iec61162::Written { iec61162::Nak::write(it, talker) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Nak<'static>>; }
};

const _: () = {
    fn parts(it: iec61162::NakReason) { match it {
        iec61162::NakReason::Unsupported => {}
        iec61162::NakReason::Disabled => {}
        iec61162::NakReason::Unavailable => {}
        iec61162::NakReason::NoQuery => {}
        iec61162::NakReason::Denied => {}
        iec61162::NakReason::BadChecksum => {}
        iec61162::NakReason::Impossible => {}
        iec61162::NakReason::BadField => {}
        _ => {}
    } }
    assert!(iec61162::NakReason::Unsupported as i128 == 1);
    assert!(iec61162::NakReason::Disabled as i128 == 2);
    assert!(iec61162::NakReason::Unavailable as i128 == 3);
    assert!(iec61162::NakReason::NoQuery as i128 == 4);
    assert!(iec61162::NakReason::Denied as i128 == 5);
    assert!(iec61162::NakReason::BadChecksum as i128 == 6);
    assert!(iec61162::NakReason::Impossible as i128 == 10);
    assert!(iec61162::NakReason::BadField as i128 == 11);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::NakReason>; }
};

const _: () = {
    fn parts(it: iec61162::Nrm) { match it {
        iec61162::Nrm { function, frequency_khz, stations, subjects, report } => { let _: iec61162::NrmFunction = function; let _: f64 = frequency_khz; let _: u32 = stations; let _: u32 = subjects; let _: bool = report; }
    } }
    fn write<'it>(it: &'it iec61162::Nrm, talker: iec61162::Talker) -> iec61162::Written { iec61162::Nrm::write(it, talker) }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Nrm>; }
};

const _: () = {
    fn parts(it: iec61162::NrmFunction) { match it {
        iec61162::NrmFunction::Request => {}
        iec61162::NrmFunction::Storage => {}
        iec61162::NrmFunction::Printer => {}
        iec61162::NrmFunction::Ins => {}
        _ => {}
    } }
    assert!(iec61162::NrmFunction::Request as i128 == 0);
    assert!(iec61162::NrmFunction::Storage as i128 == 1);
    assert!(iec61162::NrmFunction::Printer as i128 == 2);
    assert!(iec61162::NrmFunction::Ins as i128 == 3);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::NrmFunction>; }
};

const _: () = {
    fn parts(it: iec61162::Query) { match it {
        iec61162::Query { asked, formatter, .. } => { let _: String = asked; let _: String = formatter; }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Query>; }
};

const _: () = {
    fn parts(it: iec61162::Error) { match it {
        iec61162::Error::TooLong => {}
        iec61162::Error::NotASentence => {}
        iec61162::Error::NoChecksum { formatter, .. } => { let _: String = formatter; }
        iec61162::Error::Checksum { formatter, stated, computed, .. } => { let _: String = formatter; let _: u8 = stated; let _: u8 = computed; }
        iec61162::Error::Field { formatter, name, value, .. } => { let _: String = formatter; let _: &'static str = name; let _: String = value; }
        _ => {}
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Error>; }
};

const _: () = {
    fn unescape(escaped: &str) -> String { iec61162::unescape(escaped) }
};

const _: () = {
    fn parts(it: iec61162::LatLon) { match it {
        iec61162::LatLon { lat, lon } => { let _: f64 = lat; let _: f64 = lon; }
    } }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::LatLon>; }
};

const _: () = {
    fn parts(it: iec61162::Part) { match it {
        iec61162::Part { number, total } => { let _: u16 = number; let _: u16 = total; }
    } }
    const _: iec61162::Part = iec61162::Part::ONLY;
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Part>; }
};

const _: () = {
    fn parts(it: iec61162::Line) { match it {
        iec61162::Line { tags, talker, formatter, .. } => { let _: iec61162::Tags = tags; let _: String = talker; let _: String = formatter; }
    } }
    fn parse(line: impl AsRef<[u8]>) -> Result<iec61162::Line, iec61162::Error> { iec61162::Line::parse(line) }
    fn salvage(line: impl AsRef<[u8]>) -> Result<(iec61162::Line, Option<iec61162::Error>), iec61162::Error> { iec61162::Line::salvage(line) }
    fn sentence<'it>(it: &'it iec61162::Line) -> Result<iec61162::Sentence, iec61162::Error> { iec61162::Line::sentence(it) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Line>; }
};

const _: () = {
    fn parts(it: iec61162::Lines) { match it {
        iec61162::Lines { .. } => { }
    } }
    const _: usize = iec61162::Lines::LIMIT;
    fn push<'it>(it: &'it mut iec61162::Lines, bytes: &[u8]) -> Vec<Result<Vec<u8>, iec61162::Error>> { iec61162::Lines::push(it, bytes) }
    fn finish<'it>(it: &'it mut iec61162::Lines) -> Option<Vec<u8>> { iec61162::Lines::finish(it) }
    { fn traits<T: Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Lines>; }
};

const _: () = {
    fn parts(it: iec61162::Fix) { match it {
        iec61162::Fix { position, utc, .. } => { let _: iec61162::LatLon = position; let _: Option<jiff::Timestamp> = utc; }
    } }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Fix>; }
};

const _: () = {
    fn parts(it: iec61162::FurunoNrx) { match it {
        iec61162::FurunoNrx { code, part, frequency_khz, text, .. } => { let _: String = code; let _: iec61162::Part = part; let _: Option<f64> = frequency_khz; let _: String = text; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::FurunoNrx>; }
};

const _: () = {
    fn parts(it: iec61162::Nrx) { match it {
        iec61162::Nrx { part, id, header, text, .. } => { let _: iec61162::Part = part; let _: Option<u8> = id; let _: iec61162::NrxHeader = header; let _: String = text; }
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Nrx>; }
};

const _: () = {
    fn parts(it: iec61162::NrxHeader) { match it {
        iec61162::NrxHeader { code, frequency_khz, received, well_formed, .. } => { let _: Option<String> = code; let _: Option<f64> = frequency_khz; let _: Option<jiff::civil::DateTime> = received; let _: Option<bool> = well_formed; }
    } }
    fn write<'it>(it: &'it iec61162::NrxHeader, talker: iec61162::Talker, id: u8, text: &str) -> Vec<iec61162::Written> { iec61162::NrxHeader::write(it, talker, id, text) }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::NrxHeader>; }
};

const _: () = {
    fn parts(it: iec61162::Sm) { match it {
        iec61162::Sm { complete, number, sequence, les, ocean_region, priority, service, presentation, received, address } => { let _: bool = complete; let _: u32 = number; let _: Option<u32> = sequence; let _: Option<u16> = les; let _: Option<u8> = ocean_region; let _: Option<u8> = priority; let _: Option<u8> = service; let _: Option<u8> = presentation; let _: Option<jiff::civil::DateTime> = received; let _: iec61162::SmAddress = address; }
    } }
    fn write<'it>(it: &'it iec61162::Sm, talker: iec61162::Talker, id: u8, text: &str) -> Vec<iec61162::Written> { iec61162::Sm::write(it, talker, id, text) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Sm>; }
};

const _: () = {
    fn parts(it: iec61162::SmAddress) { match it {
        iec61162::SmAddress::Area { area } => { let _: Option<u8> = area; }
        iec61162::SmAddress::Coastal { area, station, subject } => { let _: Option<u8> = area; let _: Option<char> = station; let _: Option<char> = subject; }
        iec61162::SmAddress::Circle { centre, radius_nm } => { let _: Option<iec61162::LatLon> = centre; let _: Option<u16> = radius_nm; }
        iec61162::SmAddress::Rectangle { south_west, north_deg, east_deg } => { let _: Option<iec61162::LatLon> = south_west; let _: Option<u8> = north_deg; let _: Option<u16> = east_deg; }
    } }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::SmAddress>; }
};

const _: () = {
    fn parts(it: iec61162::Smb) { match it {
        iec61162::Smb { part, id, number, text, .. } => { let _: iec61162::Part = part; let _: Option<u8> = id; let _: u32 = number; let _: String = text; }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Smb>; }
};

const _: () = {
    fn parts(it: iec61162::Smv) { match it {
        iec61162::Smv { part, id, number, mmsi, name, position, date, time, cancelled } => { let _: iec61162::Part = part; let _: Option<u8> = id; let _: u32 = number; let _: Option<u32> = mmsi; let _: Option<String> = name; let _: Option<iec61162::LatLon> = position; let _: Option<jiff::civil::Date> = date; let _: Option<jiff::civil::Time> = time; let _: bool = cancelled; }
    } }
    fn write<'it>(it: &'it iec61162::Smv, talker: iec61162::Talker) -> Vec<iec61162::Written> { iec61162::Smv::write(it, talker) }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Smv>; }
};

const _: () = {
    fn parts(it: iec61162::Sentence) { match it {
        iec61162::Sentence::Nrx(_0) => { let _: iec61162::Nrx = _0; }
        iec61162::Sentence::FurunoNrx(_0) => { let _: iec61162::FurunoNrx = _0; }
        iec61162::Sentence::Sm(_0) => { let _: iec61162::Sm = _0; }
        iec61162::Sentence::Smb(_0) => { let _: iec61162::Smb = _0; }
        iec61162::Sentence::Smv(_0) => { let _: iec61162::Smv = _0; }
        iec61162::Sentence::Hbt(_0) => { let _: iec61162::Hbt = _0; }
        iec61162::Sentence::Alf(_0) => { let _: iec61162::Alf = _0; }
        iec61162::Sentence::Alc(_0) => { let _: iec61162::Alc = _0; }
        iec61162::Sentence::Acn(_0) => { let _: iec61162::Acn = _0; }
        iec61162::Sentence::Ack(_0) => { let _: u16 = _0; }
        iec61162::Sentence::Nrm(_0) => { let _: iec61162::Nrm = _0; }
        iec61162::Sentence::Query(_0) => { let _: iec61162::Query = _0; }
        iec61162::Sentence::Fix(_0) => { let _: iec61162::Fix = _0; }
        iec61162::Sentence::Utc(_0) => { let _: jiff::Timestamp = _0; }
        iec61162::Sentence::NoFix => {}
        iec61162::Sentence::Other => {}
        _ => {}
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Sentence>; }
};

const _: () = {
    fn parts(it: iec61162::LogStamps) { match it {
        iec61162::LogStamps { .. } => { }
    } }
    fn strip<'a, 'it>(it: &'it mut iec61162::LogStamps, line: &'a str, start: impl std::ops::FnOnce(&str) -> Option<usize>) -> &'a str { iec61162::LogStamps::strip(it, line, start) }
    { fn traits<T: Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::LogStamps>; }
};

const _: () = {
    fn parts(it: iec61162::Group) { match it {
        iec61162::Group { number, total, id } => { let _: u32 = number; let _: u32 = total; let _: u32 = id; }
    } }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Group>; }
};

const _: () = {
    fn parts(it: iec61162::Source) { match it {
        iec61162::Source { .. } => { }
    } }
    fn new(talker: iec61162::Talker, number: u16) -> iec61162::Source { iec61162::Source::new(talker, number) }
    fn name<'it>(it: &'it iec61162::Source) -> &'it str { iec61162::Source::name(it) }
    fn datagram<'it>(it: &'it mut iec61162::Source, group: Option<iec61162::Group>, sentence: &iec61162::Written) -> String { iec61162::Source::datagram(it, group, sentence) }
    { fn traits<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Source>; }
};

const _: () = {
    fn parts(it: iec61162::Tags) { match it {
        iec61162::Tags { source, destinations, .. } => { let _: Option<String> = source; let _: Vec<String> = destinations; }
    } }
    { fn traits<T: Clone + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Tags>; }
};

const _: () = {
    fn parts(it: iec61162::NotATalker) { match it {
        iec61162::NotATalker { .. } => { }
    } }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::NotATalker>; }
};

const _: () = {
    fn parts(it: iec61162::Talker) { match it {
        iec61162::Talker { .. } => { }
    } }
    const _: iec61162::Talker = iec61162::Talker::NAVTEX;
    const _: iec61162::Talker = iec61162::Talker::SATELLITE;
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = iec61162::NotATalker>>() {} let _ = traits::<iec61162::Talker>; }
};

const _: () = {
    fn parts(it: iec61162::Written) { match it {
        iec61162::Written { .. } => { }
    } }
    fn as_str<'it>(it: &'it iec61162::Written) -> &'it str { iec61162::Written::as_str(it) }
    { fn traits<T: Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<iec61162::Written>; }
};
