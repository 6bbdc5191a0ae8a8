// Written by tests/compat/record-api at the release. Never edit it.

const _: () = {
    fn parts(it: navtex::Error) { match it {
        navtex::Error::SampleRate(_0) => { let _: u32 = _0; }
        navtex::Error::Centre(_0) => { let _: f32 = _0; }
        navtex::Error::Character(_0) => { let _: char = _0; }
        _ => {}
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::Error>; }
};

const _: () = {
    fn parts(it: navtex::Modulator) { match it {
        navtex::Modulator { .. } => { }
    } }
    fn new(sample_rate: u32, centre_hz: f32) -> Result<navtex::Modulator, navtex::Error> { navtex::Modulator::new(sample_rate, centre_hz) }
    fn phasing_seconds(it: navtex::Modulator, seconds: f32) -> navtex::Modulator { navtex::Modulator::phasing_seconds(it, seconds) }
    fn emission<'it>(it: &'it navtex::Modulator, messages: &[&str]) -> Result<impl Iterator<Item = f32> + Send + use<>, navtex::Error> { navtex::Modulator::emission(it, messages) }
    { fn traits<T: Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::Modulator>; }
};

const _: () = {
    fn parts(it: navtex::Heard) { match it {
        navtex::Heard { characters, receptions, .. } => { let _: String = characters; let _: Vec<msi::Reception> = receptions; }
    } }
    { fn traits<T: Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::Heard>; }
};

const _: () = {
    fn parts(it: navtex::Receiver) { match it {
        navtex::Receiver { .. } => { }
    } }
    fn new(sample_rate: u32, centre_hz: Option<f32>) -> Result<navtex::Receiver, navtex::Error> { navtex::Receiver::new(sample_rate, centre_hz) }
    fn push<'it>(it: &'it mut navtex::Receiver, samples: &[f32]) -> navtex::Heard { navtex::Receiver::push(it, samples) }
    fn finish<'it>(it: &'it mut navtex::Receiver) -> navtex::Heard { navtex::Receiver::finish(it) }
    fn status<'it>(it: &'it navtex::Receiver) -> navtex::ReceiverStatus { navtex::Receiver::status(it) }
    fn spectrum<'it>(it: &'it navtex::Receiver) -> Vec<f32> { navtex::Receiver::spectrum(it) }
    { fn traits<T: Send + Sync + Unpin + std::fmt::Debug>() {} let _ = traits::<navtex::Receiver>; }
};

const _: () = {
    fn parts(it: navtex::ReceiverStatus) { match it {
        navtex::ReceiverStatus { level_dbfs, clipped, locked, signal, .. } => { let _: f32 = level_dbfs; let _: bool = clipped; let _: bool = locked; let _: Option<msi::Signal> = signal; }
    } }
    { fn traits<T: Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::ReceiverStatus>; }
};

const _: () = {
    const _: f32 = navtex::SPECTRUM_TOP_HZ;
};

const _: () = {
    fn parts(it: navtex::Found) { match it {
        navtex::Found { receptions, damage, .. } => { let _: Vec<msi::Reception> = receptions; let _: Vec<String> = damage; }
    } }
    { fn traits<T: Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::Found>; }
};

const _: () = {
    fn parts(it: navtex::TextFormat) { match it {
        navtex::TextFormat::Zczc => {}
        navtex::TextFormat::Nasa => {}
        navtex::TextFormat::Nrx => {}
        _ => {}
    } }
    assert!(navtex::TextFormat::Zczc as i128 == 0);
    assert!(navtex::TextFormat::Nasa as i128 == 1);
    assert!(navtex::TextFormat::Nrx as i128 == 2);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::TextFormat>; }
};

const _: () = {
    fn parts(it: navtex::TextReader) { match it {
        navtex::TextReader { .. } => { }
    } }
    fn new() -> navtex::TextReader { navtex::TextReader::new() }
    fn push<'it>(it: &'it mut navtex::TextReader, bytes: &[u8], now: std::time::Duration) -> navtex::Found { navtex::TextReader::push(it, bytes, now) }
    fn tick<'it>(it: &'it mut navtex::TextReader, now: std::time::Duration) -> navtex::Found { navtex::TextReader::tick(it, now) }
    fn finish<'it>(it: &'it mut navtex::TextReader) -> navtex::Found { navtex::TextReader::finish(it) }
    fn format<'it>(it: &'it navtex::TextReader) -> Option<navtex::TextFormat> { navtex::TextReader::format(it) }
    fn is_in_message<'it>(it: &'it navtex::TextReader) -> bool { navtex::TextReader::is_in_message(it) }
    { fn traits<T: Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<navtex::TextReader>; }
};
