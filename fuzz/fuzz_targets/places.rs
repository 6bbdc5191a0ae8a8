#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    msigate::fuzz::places(input);
});
