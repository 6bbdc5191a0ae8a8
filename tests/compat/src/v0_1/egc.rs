// Written by tests/compat/record-api at the release. Never edit it.

const _: () = {
    fn parts(it: egc::Decoder) { match it {
        egc::Decoder { .. } => { }
    } }
    fn new(format: Option<egc::Format>) -> egc::Decoder { egc::Decoder::new(format) }
    fn push<'it>(it: &'it mut egc::Decoder, bytes: &[u8], now: std::time::Duration) -> Vec<egc::Event> { egc::Decoder::push(it, bytes, now) }
    fn push_datagram<'it>(it: &'it mut egc::Decoder, datagram: &[u8], now: std::time::Duration) -> Vec<egc::Event> { egc::Decoder::push_datagram(it, datagram, now) }
    fn tick<'it>(it: &'it mut egc::Decoder, now: std::time::Duration) -> Vec<egc::Event> { egc::Decoder::tick(it, now) }
    fn finish<'it>(it: &'it mut egc::Decoder) -> Vec<egc::Event> { egc::Decoder::finish(it) }
    fn format<'it>(it: &'it egc::Decoder) -> Option<egc::Format> { egc::Decoder::format(it) }
    { fn traits<T: Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<egc::Decoder>; }
};

const _: () = {
    fn parts(it: egc::Event) { match it {
        egc::Event::Reception(_0) => { let _: msi::Reception = _0; }
        egc::Event::Announced(_0) => { let _: msi::EgcHeader = _0; }
        egc::Event::Link(_0) => { let _: egc::Link = _0; }
        egc::Event::Damage(_0) => { let _: String = _0; }
        _ => {}
    } }
    { fn traits<T: Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<egc::Event>; }
};

const _: () = {
    fn parts(it: egc::Link) { match it {
        egc::Link::Up => {}
        egc::Link::Down => {}
    } }
    assert!(egc::Link::Up as i128 == 0);
    assert!(egc::Link::Down as i128 == 1);
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<egc::Link>; }
};

const _: () = {
    fn parts(it: egc::Format) { match it {
        egc::Format::Sentences => {}
        egc::Format::PrintOut => {}
        egc::Format::Provider => {}
        egc::Format::Frames => {}
        egc::Format::Satdump => {}
        _ => {}
    } }
    assert!(egc::Format::Sentences as i128 == 0);
    assert!(egc::Format::PrintOut as i128 == 1);
    assert!(egc::Format::Provider as i128 == 2);
    assert!(egc::Format::Frames as i128 == 3);
    assert!(egc::Format::Satdump as i128 == 4);
    fn recognise(start_of_file: &[u8]) -> Option<egc::Format> { egc::Format::recognise(start_of_file) }
    { fn traits<T: Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} let _ = traits::<egc::Format>; }
};
