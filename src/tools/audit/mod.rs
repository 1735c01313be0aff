//! Checks another solver's answer: what it breaks, a feasible point near it, and how far it is from optimal.
//!
//! ```
//! use surebound::audit::{Answer, Feasibility, audit};
//! use surebound::{Model, Options};
//!
//! let model = Model::read_bytes(b"Maximize\n x\nSubject To\n third: 3 x <= 2\nEnd", "model", None)?.model;
//! let answer = Answer::read_bytes(b"x 0.6666666667", "answer", &model)?;
//! let report = audit(&model, &answer, &Options::default())?;
//! assert_eq!(report.status, Feasibility::Infeasible);
//! assert_eq!(report.violations[0].to_string(), "constraint third by 1e-10: 2.0000000001 against 2");
//! assert_eq!(report.repaired.unwrap().objective.to_string(), "2/3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choices;
mod optimum;
mod repair;
mod report;
mod steps;

pub use crate::trusted::format::Answer;
pub use crate::trusted::rules::audit::{Feasibility, Quantity, Requirement, Violation};
pub use report::{Audit, Repaired};
pub use steps::audit;
