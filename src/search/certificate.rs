//! The certificate of one solve: its file, and what it says once the search is over.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use tempfile::NamedTempFile;

use super::{Options, Outcome, SolveError, Status};
use crate::trusted::model::{Model, PointClaim, Value};
use crate::trusted::proof::{Claim, Output, Writer};

pub struct Certificate<'a> {
    model: &'a Model,
    options: &'a Options,
    path: &'a Path,
    writer: Arc<Writer>,
    /// For VIPR: the native certificate to translate at the end, and the file to translate it into.
    draft: Option<(NamedTempFile, Output)>,
}

/// Whether the certificate is to be in the VIPR format, which has fewer rules.
pub fn wants_vipr(options: &Options) -> bool {
    let name = options.certificate.as_deref().map(Path::to_string_lossy);
    name.is_some_and(|name| name.ends_with(".vipr") || name.ends_with(".vipr.gz"))
}

fn unwritable(path: &Path, cause: impl Display) -> SolveError {
    SolveError::System(format!("cannot write the certificate {}: {cause}", path.display()))
}

fn beyond_vipr(what: &str) -> String {
    format!("VIPR cannot express {what}; give the certificate a name that does not end in .vipr")
}

impl<'a> Certificate<'a> {
    /// Refuses a certificate that cannot be about `model` as it is written.
    pub fn validate(model: &Model, options: &Options) -> Result<(), SolveError> {
        let is_loose = !model.is_linear() && options.equality_tolerance.as_ref().is_some_and(|size| !size.is_zero());
        Err(SolveError::InvalidOption(match () {
            () if options.certificate.is_some() && is_loose => {
                "a certificate is about the model as written, so it allows no equality tolerance".to_owned()
            }
            () if wants_vipr(options) && !model.conditions.is_empty() => {
                beyond_vipr("SOS, indicators or semi-continuous variables")
            }
            () if wants_vipr(options) && !model.is_linear() => beyond_vipr("a nonlinear model"),
            () => return Ok(()),
        }))
    }

    /// Creates the file, if `options` ask for one.
    pub fn start(model: &'a Model, options: &'a Options) -> Result<Option<Self>, SolveError> {
        let Some(path) = options.certificate.as_deref() else { return Ok(None) };
        let open = || {
            let (mut output, mut draft) = (Output::create(path)?, None);
            if wants_vipr(options) {
                let native = NamedTempFile::new()?;
                let translated = std::mem::replace(&mut output, Output::create(native.path())?);
                draft = Some((native, translated));
            }
            Ok(Some(Self { model, options, path, writer: Arc::new(Writer::new(output)), draft }))
        };
        open().map_err(|cause: std::io::Error| unwritable(path, cause))
    }

    pub fn writer(&self) -> Arc<Writer> {
        self.writer.clone()
    }

    /// States the claim of `outcome`, and for a linear model its point and ray.
    pub fn finish(self, outcome: &Outcome) -> Result<(), SolveError> {
        let Self { model, options, path, writer, draft } = self;
        if let Some(point) = outcome.solution.as_ref().filter(|_| model.is_linear()) {
            let values = point.iter().filter_map(|coordinate| coordinate.exact.clone().map(Value::Exact)).collect();
            writer.point(model, &PointClaim { values, equations: Vec::new() });
        }
        outcome.ray.iter().for_each(|ray| writer.ray(ray.iter().map(|entry| &entry.1)));
        let Outcome { status, lower, upper, .. } = *outcome;
        let gap = if options.exact { (0.0, 0.0) } else { (options.gap_abs, options.gap_rel) };
        if !options.session.as_ref().is_some_and(|session| session.is_partial()) {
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
            Some((native, output)) => {
                crate::tools::vipr::translate(model, native.path(), output).map_err(|cause| failed(&cause))
            }
            None => Ok(()),
        }
    }
}
