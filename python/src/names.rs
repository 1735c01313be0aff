//! The names by which expressions are printed. An expression outlives its model, so they share this list.

use std::sync::{Arc, Mutex, PoisonError};

use surebound::Var;

/// Each variable of one model that Python has been given, by its index.
#[derive(Clone, Default)]
pub struct Names(Arc<Mutex<Vec<Entry>>>);

type Entry = Option<(Var, String)>;

impl Names {
    pub fn note(&self, variable: Var, name: &str) {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let length = known.len().max(variable.index() + 1);
        known.resize(length, None);
        known[variable.index()].get_or_insert_with(|| (variable, name.to_owned()));
    }
}

pub fn of(names: Option<&Names>, variable: Var) -> String {
    let own = |names: &Names| names.0.lock().ok()?.get(variable.index())?.clone().filter(|(own, _)| *own == variable);
    names.and_then(own).map_or_else(|| "<a variable of another model>".into(), |(_, name)| name)
}
