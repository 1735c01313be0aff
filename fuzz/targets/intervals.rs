#![no_main]

// No format is named here, so this also covers the detection of formats.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(parsed) = surebound::trusted::format::read_interval_bytes(bytes, "fuzz") {
        let entries = parsed.model.rows.iter().flat_map(|row| &row.entries).map(|(_, span)| span);
        assert!(entries.chain(&parsed.model.costs).all(|span| span.lower <= span.upper));
    }
});
