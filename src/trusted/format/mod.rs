//! Files of models, points, answers and multipliers. A reader returns exactly what is written, or says why it cannot.
//!
//! Start reading at `read`. Each format has a folder, and `source` turns any file into text.
//! It may use `number` and `model`.

mod addends;
mod ampl;
mod answer;
mod choices;
mod context;
mod detect;
mod draft;
mod error;
mod functions;
mod intervals;
pub mod limits;
mod literal;
mod lp;
mod mps;
mod nl;
mod options;
mod parsed;
mod read;
mod source;
mod values;
mod write;

pub use answer::Answer;
pub use detect::Format;
pub use error::ReadError;
pub use options::ReadOptions;
pub use parsed::{AmplHeader, Parsed, ParsedIntervals};
pub use read::{read, read_bytes, read_interval_bytes, read_intervals, with_formulas};
pub use source::{load_text, needs_decoding, read_text};
pub use values::{parse_multipliers, parse_point};
pub use write::{WriteError, Written};
