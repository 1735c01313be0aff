//! The certificate of one solve: its file, and what it says once the search is over.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use tempfile::NamedTempFile;

use super::hooks::Translator;
use super::{Options, Outcome, SolveError, Status};
use crate::trusted::model::{Model, PointClaim, Value};
use crate::trusted::proof::{Claim, Output, Writer};

pub struct Certificate<'a> {
    model: &'a Model,
    options: &'a Options,
    path: &'a Path,
    writer: Arc<Writer>,
    draft: Option<Draft>,
}

/// For VIPR: the native certificate, which is translated at the end.
struct Draft {
    native: NamedTempFile,
    translate: Translator,
    output: Output,
}

fn unwritable(path: &Path, cause: impl Display) -> SolveError {
    SolveError::System(format!("cannot write the certificate {}: {cause}", path.display()))
}

fn beyond_vipr(what: &str) -> String {
    format!("VIPR cannot express {what}; give the certificate a name that does not end in .vipr")
}

impl<'a> Certificate<'a> {
    /// Refuses a certificate that cannot state what is solved.
    pub fn validate(model: &Model, options: &Options) -> Result<(), SolveError> {
        let loosens_equalities = || options.tolerances_for(model).nonlinear_equalities.is_some();
        let complaint = if options.certificate.is_some() && loosens_equalities() {
            "a certificate allows no equality tolerance; use --tolerance, which it can state".to_owned()
        } else if options.wants_vipr() && !model.conditions.is_empty() {
            beyond_vipr("SOS, indicators or semi-continuous variables")
        } else if options.wants_vipr() && !model.is_linear() {
            beyond_vipr("a nonlinear model")
        } else {
            return Ok(());
        };
        Err(SolveError::InvalidOption(complaint))
    }

    /// Creates the file, if `options` ask for one.
    pub fn start(
        model: &'a Model,
        options: &'a Options,
        to_vipr: Option<Translator>,
    ) -> Result<Option<Self>, SolveError> {
        let Some(path) = options.certificate.as_deref() else { return Ok(None) };
        let failed = |cause: std::io::Error| unwritable(path, cause);
        let (mut output, mut draft) = (Output::create(path).map_err(failed)?, None);
        if options.wants_vipr() {
            let translate = to_vipr.ok_or_else(|| unwritable(path, "this kind of solve writes no VIPR"))?;
            let native = NamedTempFile::new().map_err(failed)?;
            let native_output = Output::create(native.path()).map_err(failed)?;
            draft = Some(Draft { native, translate, output: std::mem::replace(&mut output, native_output) });
        }
        let writer = Arc::new(Writer::with_tolerance(output, options.positive_tolerance()));
        Ok(Some(Self { model, options, path, writer, draft }))
    }

    pub fn writer(&self) -> Arc<Writer> {
        self.writer.clone()
    }

    /// States the claim of `outcome`, and for a linear model its point and ray. An outcome that `is_partial` is
    /// about some nodes only, and claims nothing.
    pub fn finish(self, outcome: &Outcome, is_partial: bool) -> Result<(), SolveError> {
        let Self { model, options, path, writer, draft } = self;
        if let Some(point) = outcome.solution.as_ref().filter(|_| model.is_linear()) {
            let values = point.iter().filter_map(|coordinate| coordinate.exact.clone().map(Value::Exact)).collect();
            writer.point(model, &PointClaim { values, equations: Vec::new() });
        }
        outcome.ray.iter().for_each(|ray| writer.ray(ray.iter().map(|entry| &entry.1)));
        let Outcome { status, lower, upper, .. } = *outcome;
        let gap = if options.exact { (0.0, 0.0) } else { (options.gap_abs, options.gap_rel) };
        if !is_partial {
            writer.claim(model.sense, Claim { status, lower, upper, gap });
        }
        let failed = |cause: &dyn Display| {
            unwritable(path, format_args!("{cause} (the solve itself ended as {status} in [{lower:?}, {upper:?}])"))
        };
        writer.finish().map_err(|cause| failed(&cause))?;
        match draft {
            Some(_) if status == Status::Unbounded => {
                Err(SolveError::InvalidOption(beyond_vipr("that a model is unbounded, as this one is")))
            }
            Some(Draft { native, translate, output }) => {
                translate(model, native.path(), output).map_err(|cause| failed(&cause))
            }
            None => Ok(()),
        }
    }
}
