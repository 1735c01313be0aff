//! Says what keeps a leaf open.

use crate::trusted::ledger::Instance;
use crate::trusted::model::Regularity;
use crate::trusted::rules::Domain;

pub fn obstacle(instance: &Instance, domain: &Domain) -> String {
    let problem = instance.plain();
    let mut values = domain.bounds()[..problem.variables].to_vec();
    if let Some(column) = values.iter().position(|range| range.clamp(0.0).abs() >= 9e15) {
        let (name, value) = (instance.variable_name(column), values[column].clamp(0.0));
        return format!("variable {name} reaches {value:e}, too far out for doubles to split");
    }
    for op in &problem.ops {
        if op.regularity(&values) == Regularity::Partial {
            let mut operands = std::iter::successors(op.arguments().last(), |at| problem.op(*at)?.arguments().last());
            return match operands.find(|column| *column < problem.variables) {
                Some(x) => {
                    format!("a function of {} may be undefined near {:e}", instance.variable_name(x), values[x].mid())
                }
                None => "a function of constants may be undefined".to_owned(),
            };
        }
        values.push(op.enclose(&values));
    }
    match problem.rows[..problem.constraints].iter().position(|row| !row.enclose(&values).is_subset(row.sides)) {
        Some(row) => format!(
            "constraint {} is neither proved nor refuted on a box that cannot be split",
            instance.constraint_name(row)
        ),
        None => "the objective cannot be enclosed more tightly on a box that cannot be split".to_owned(),
    }
}
