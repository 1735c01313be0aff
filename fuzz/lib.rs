//! What must hold of any bytes.

use surebound::trusted::format::with_formulas;
use surebound::trusted::model::Problem;
use surebound::{Format, Model, ReadOptions};

/// Reading gives a model or an error. A model compiles, and whatever is written of it can be read again.
pub fn exercise(bytes: &[u8], format: Format) {
    let Ok(parsed) = Model::read_bytes(bytes, "fuzz", Some(format)) else { return };
    let model = parsed.model;
    let opened = Model::read_bytes_with(bytes, "fuzz", Some(format), &ReadOptions::default().infinity(1e20));
    assert!(opened.is_err() || opened.is_ok_and(|opened| opened.model.vars().len() == model.vars().len()));
    let unrounded = Model::read_bytes_with(bytes, "fuzz", Some(format), &ReadOptions::default().fractions(true));
    assert!(unrounded.is_err() || unrounded.is_ok_and(|unrounded| unrounded.model.vars().len() == model.vars().len()));
    assert!(with_formulas(&model).is_none_or(|same| same.vars().len() == model.vars().len()));
    let before = Problem::new(&model.lowered());
    for format in [Format::Mps, Format::Lp, Format::Mod] {
        let Ok(written) = model.export(format) else { continue };
        let again = match Model::read_bytes(written.text.as_bytes(), "written", None) {
            Ok(again) => again.model,
            Err(error) => panic!("{error}\n{}", written.text),
        };
        assert_eq!(again.vars().len(), model.vars().len(), "{}", written.text);
        if model.is_linear() && written.warnings.iter().all(|warning| warning.contains("a name")) {
            assert_eq!(Problem::new(&again).exact, before.exact, "{}", written.text);
        }
    }
}
