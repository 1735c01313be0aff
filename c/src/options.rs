//! Options, set by name so that a new one breaks no program.

use std::ffi::{c_char, c_int};
use std::sync::atomic::Ordering;
use std::time::Duration;

use surebound::RootOptions;
use surebound::trusted::number::text::parse_rational;

use crate::boundary::{Answer, given, guard, text};

#[derive(Clone, Default)]
pub struct Options {
    pub solve: surebound::Options,
    pub has_log: bool,
    root_limit: Option<usize>,
}

impl Options {
    pub fn for_roots(&self) -> RootOptions {
        let mut options = RootOptions::default();
        (options.time_limit, options.node_limit) = (self.solve.time_limit, self.solve.node_limit);
        options.root_limit = self.root_limit.unwrap_or(options.root_limit);
        options.interrupt = self.solve.interrupt.clone();
        options
    }

    fn set(&mut self, key: &str, value: &str) -> Answer<()> {
        let switch = || ["0", "1"].iter().position(|word| *word == value).map(|at| at == 1).ok_or("it must be 0 or 1");
        let size = || value.parse().ok().filter(|size: &f64| *size >= 0.0).ok_or("it must be a number, at least 0");
        let solve = &mut self.solve;
        match key {
            "threads" => solve.threads = value.parse()?,
            "time_limit" => solve.time_limit = Duration::try_from_secs_f64(size()?).ok(),
            "node_limit" => solve.node_limit = Some(value.parse()?),
            "gap_rel" => solve.gap_rel = size()?,
            "gap_abs" => solve.gap_abs = size()?,
            "tolerance" => solve.tolerance = Some(parse_rational(value)?),
            "equality_tolerance" => solve.equality_tolerance = Some(parse_rational(value)?),
            "all_limit" => solve.all_limit = value.parse()?,
            "root_limit" => self.root_limit = Some(value.parse()?),
            "exact" => solve.exact = switch()?,
            "all" => solve.all = switch()?,
            "heuristics" => solve.heuristics = switch()?,
            "presolve" => solve.presolve = switch()?,
            "explain" => solve.explain = switch()?,
            "nearby" => solve.nearby = switch()?,
            "deterministic" => solve.deterministic = switch()?,
            "log" => self.has_log = switch()?,
            "certificate" => solve.certificate = (!value.is_empty()).then(|| value.into()),
            _ => return Err("there is no such option; surebound.h lists them".into()),
        }
        Ok(())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_options_new() -> Box<Options> {
    Box::default()
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_options_free(_: Option<Box<Options>>) {}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn surebound_set_option(
    options: Option<&mut Options>,
    key: *const c_char,
    value: *const c_char,
) -> c_int {
    guard(-1, || {
        // SAFETY: the crate's contract.
        let (key, value) = unsafe { (text(key)?, text(value)?) };
        given(options, "options handle")?.set(key, value).map_err(|cause| format!("{key}={value}: {cause}"))?;
        Ok(0)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn surebound_interrupt(options: Option<&Options>) {
    options.iter().for_each(|options| options.solve.interrupt.store(true, Ordering::Relaxed));
}
