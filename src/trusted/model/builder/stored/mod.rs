//! The serialized form of a model.

mod load;
mod store;

use serde::{Deserialize, Serialize};

use crate::trusted::model::{Elementary, Sense};
use crate::trusted::number::text::Fraction;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredModel {
    format: u32,
    name: String,
    #[serde(with = "StoredSense")]
    sense: Sense,
    variables: Vec<StoredVariable>,
    nodes: Vec<StoredNode>,
    objective: StoredSum,
    constraints: Vec<StoredConstraint>,
    conditions: Vec<StoredCondition>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Sense", rename_all = "snake_case")]
enum StoredSense {
    Minimize,
    Maximize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredVariable {
    name: String,
    lower: Option<Fraction>,
    upper: Option<Fraction>,
    integer: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredConstraint {
    name: String,
    body: StoredSum,
    lower: Option<Fraction>,
    upper: Option<Fraction>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum StoredCondition {
    Semicontinuous { variable: usize, lower: Option<Fraction>, upper: Option<Fraction> },
    Sos { name: String, width: usize, members: Vec<(usize, Fraction)> },
    Indicator { switch: usize, when: bool, constraint: StoredConstraint },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSum {
    terms: Vec<(Link, Fraction)>,
    constant: Fraction,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Link {
    Variable(u32),
    Node(u32),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredNode {
    Sum(StoredSum),
    Product(Link, Link),
    Quotient(Link, Link),
    Power(Link, Fraction),
    GeneralPower(Link, Link),
    Apply(#[serde(with = "StoredFunction")] Elementary, Link),
    Min(Link, Link),
    Max(Link, Link),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Elementary", rename_all = "snake_case")]
enum StoredFunction {
    Exp,
    Log,
    Log10,
    XLogX,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Asin,
    Acos,
    Sinh,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Step,
}
