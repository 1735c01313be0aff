#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| surebound_fuzz::exercise(bytes, surebound::Format::Nl));
