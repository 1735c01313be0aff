#![no_main]

use std::sync::LazyLock;

use surebound::Model;
use surebound::trusted::format::{parse_multipliers, parse_point, read_text};

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let file = b"var x; var y; minimize f: x; a: x + y >= 1; b: x <= 3;";
    Model::read_bytes(file, "fuzz", None).expect("it is a model").model
});

// Files of points and of multipliers, and the decoder that every text goes through.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = read_text(bytes, "fuzz") else { return };
    if let Ok(point) = parse_point(&text, &MODEL) {
        assert!(point.len() == 2 && point.iter().all(|value| !value.is_empty()), "{point:?}");
    }
    drop(parse_multipliers(&text, &MODEL));
});
