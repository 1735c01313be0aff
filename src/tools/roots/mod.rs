//! Every root of a system of equations: [`Model::roots`].

mod options;
mod search;
mod witness;

use std::time::Instant;

use serde::{Deserialize, Serialize};

pub use self::options::RootOptions;
use self::search::Search;
use crate::search::{SolveError, root_cover};
use crate::trusted::ledger::{Isolation, Limit, Root};
use crate::trusted::model::{MAX_UNKNOWNS, Model};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::run::Stop;

/// No root lies outside the boxes, after a limit too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Roots {
    /// The names of the variables, in the order of each box.
    pub variables: Vec<String>,
    /// In the order of their lower ends.
    pub roots: Vec<Root>,
    /// Whether each box holds exactly one root, so that there are as many roots as boxes.
    pub complete: bool,
    /// The limit that stopped the search, if one did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// Boxes searched.
    pub nodes: u64,
    /// The time that the search took.
    pub seconds: f64,
    /// Why a box is undecided, and what to try.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

impl Model {
    /// Encloses every point that solves the equality constraints, and meets the inequalities, the bounds and
    /// integrality. The objective plays no part.
    ///
    /// ```
    /// use surebound::{Model, RootOptions, constraint};
    ///
    /// let mut model = Model::new();
    /// let x = model.continuous("x", 0..=10)?;
    /// model.constrain(constraint!(x.sin() == 0))?;
    /// let found = model.roots(&RootOptions::default())?;
    /// assert!(found.complete && found.roots.len() == 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn roots(&self, options: &RootOptions) -> Result<Roots, SolveError> {
        let (_mode, started) = (DefaultFloatMode::enter(), Instant::now());
        let refuse =
            |cause: &str| SolveError::InvalidOption(format!("roots cannot be listed for a model with {cause}"));
        if self.variables.len() > MAX_UNKNOWNS {
            return Err(refuse(&format!("more than {MAX_UNKNOWNS} variables")));
        }
        let stop = Stop::new(options.time_limit, options.interrupt.clone());
        let mut books = Isolation::new(self, &stop).ok_or_else(|| {
            refuse("semi-continuous variables, SOS or indicators; with no objective, `solve --all` lists its points")
        })?;
        if books.in_hand().is_some_and(|ranges| ranges.iter().any(|range| !range.is_bounded())) {
            let lowered = books.model().lowered().into_owned();
            books.confine(&root_cover(&lowered, &stop));
        }
        let mut search = Search::new(books, options, &stop);
        let limit = search.run();
        let roots = search.conclude();
        let mut notes = Vec::from_iter(advice(&search, &roots, limit, options));
        if self.objective.as_constant().is_none() {
            notes.push("the objective plays no part".into());
        }
        Ok(Roots {
            variables: self.variables.iter().map(|variable| variable.name.clone()).collect(),
            complete: roots.iter().all(|root| root.unique),
            nodes: search.nodes,
            seconds: started.elapsed().as_secs_f64(),
            roots,
            limit,
            notes,
        })
    }
}

fn advice(search: &Search, roots: &[Root], limit: Option<Limit>, options: &RootOptions) -> Option<String> {
    let undecided: Vec<&Root> = roots.iter().filter(|root| !root.unique).collect();
    let (equations, unknowns) = search.shape();
    let is_unbounded = |root: &&Root| root.lower.iter().chain(&root.upper).any(|end| end.is_infinite());
    Some(match limit {
        _ if undecided.is_empty() => return None,
        Some(Limit::Count) => format!(
            "the search stopped after {} roots; narrow the bounds, or raise --root-limit (or root_limit)",
            options.root_limit
        ),
        Some(limit) => format!("the search was stopped by {limit}, and what it had not reached is undecided"),
        None if equations < unknowns => format!(
            "there are fewer equations ({equations}) than unknowns ({unknowns}), so roots are seldom isolated; \
             add an equation, or fix a variable"
        ),
        None if undecided.iter().any(is_unbounded) => {
            "roots could not be ruled out far from the origin; give each variable finite bounds".into()
        }
        None if equations > unknowns => format!(
            "there are more equations ({equations}) than unknowns ({unknowns}), so a root is proved only where the \
             extra ones hold exactly; drop those that the others imply"
        ),
        None => "an undecided box may hold a multiple root, a curve of roots, a kink, a jump or a pole, \
                 or a root on the very edge of a bound or an inequality"
            .into(),
    })
}
