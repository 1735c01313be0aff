//! A basis of the wide integers in which the model is not thin along a slant (Lenstra 1983; Aardal, Hurkens and
//! Lenstra 2000).
//!
//! A step of the integers is long if it changes some row by much of the room that the row has. A reduced basis for
//! that length has the steps along equations and flat directions among its members, so branching on it ends.

mod lll;

use dashu_base::{BitTest, Gcd};

use crate::trusted::model::{Affine, Model, Node, Operand, Range};
use crate::trusted::number::{Integer, Natural, Rational, RationalExt};
use crate::trusted::rules::reduction::Basis;
use crate::trusted::run::{Stop, profile};

/// An integer with fewer values than this is left as it is.
const WIDE: f64 = 100.0;
/// The reduction is exact, and takes about the fifth power of the dimension.
const MOST_COLUMNS: usize = 40;
const MOST_ROWS: usize = 400;
const LONGEST_ENTRY: usize = 256;
/// The room that a variable with no bound is given, and that of an equation, as powers of two.
const ROOM_OF_OPEN_VARIABLE: i64 = 10;
const ROOM_OF_EQUATION: i64 = -24;
/// The new basis must be shorter by this many bits, in the product of its lengths.
const LEAST_GAIN: usize = 4;

/// A linear form in the chosen columns, and the base-2 logarithm of how far it can vary.
struct Form {
    weights: Vec<Integer>,
    room: i64,
}

pub fn reduced_basis(model: &Model, stop: &Stop) -> Option<Basis> {
    let _step = profile::step("reduce the lattice");
    let columns = wide_integers(model);
    let integers = model.variables.iter().filter(|variable| variable.integer).count();
    // A change of basis turns bounds into rows, which pays only where the wide integers are what is hard.
    if !(2..=MOST_COLUMNS).contains(&columns.len()) || 4 * columns.len() < 3 * integers {
        return None;
    }
    let gram = gram_matrix(&forms(model, &columns)?, columns.len());
    let bits_before: usize = (0..columns.len()).map(|column| gram[column][column].bit_len()).sum();
    let reduction = lll::reduce(&gram, stop)?;
    let bits_after: usize = reduction.vectors.iter().map(|vector| lll::product(&gram, vector, vector).bit_len()).sum();
    let old_from_new =
        (0..columns.len()).map(|old| reduction.vectors.iter().map(|vector| vector[old].clone()).collect());
    (bits_after + 2 * LEAST_GAIN <= bits_before).then(|| Basis {
        old_from_new: old_from_new.collect(),
        new_from_old: reduction.inverse,
        columns,
    })
}

/// Those that are an argument of a nonlinear operation by themselves stay, since its envelope needs their bounds.
fn wide_integers(model: &Model) -> Vec<usize> {
    let mut is_wide: Vec<bool> =
        model.variables.iter().map(|x| x.integer && x.bounds.enclose().width() >= WIDE).collect();
    for node in nodes_in_use(model).filter(|node| !matches!(node, Node::Sum(_))) {
        for operand in node.operands() {
            if let Operand::Variable(index) = operand {
                is_wide[index as usize] = false;
            }
        }
    }
    (0..is_wide.len()).filter(|column| is_wide[*column]).collect()
}

fn nodes_in_use(model: &Model) -> impl Iterator<Item = &Node> {
    model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|(_, in_use)| *in_use).map(|(node, _)| node)
}

/// The bounds, the constraints, the objective and the sums under nonlinear terms. `None` if they are too many or long.
fn forms(model: &Model, columns: &[usize]) -> Option<Vec<Form>> {
    let mut forms = Vec::new();
    for (place, column) in columns.iter().enumerate() {
        let width = model.variables[*column].bounds.enclose().width();
        let weights = (0..columns.len()).map(|other| u8::from(other == place).into()).collect();
        forms.push(Form { weights, room: (width.log2() as i64).min(ROOM_OF_OPEN_VARIABLE) });
    }
    let free = Range::default();
    let sums = nodes_in_use(model).filter_map(|node| if let Node::Sum(sum) = node { Some((sum, &free)) } else { None });
    let rows = model.constraints.iter().map(|row| (&row.body, &row.sides));
    for (body, sides) in rows.chain(sums).chain([(&model.objective, &free)]) {
        forms.extend(form_of(body, sides, columns));
        if forms.len() > MOST_ROWS || forms.last()?.weights.iter().any(|weight| weight.bit_len() > LONGEST_ENTRY) {
            return None;
        }
    }
    Some(forms)
}

fn form_of(body: &Affine, sides: &Range, columns: &[usize]) -> Option<Form> {
    let mut weights = vec![Rational::ZERO; columns.len()];
    let mut has_others = false;
    for (operand, weight) in body.terms() {
        match columns.binary_search_by_key(operand, |column| Operand::Variable(*column as u32)) {
            Ok(place) => weights[place] = weight.clone(),
            Err(_) => has_others = true,
        }
    }
    let largest = weights.iter().map(RationalExt::magnitude).max().filter(|size| !size.is_zero())?;
    let multiple =
        weights.iter().map(Rational::denominator).fold(Natural::ONE, |lcm, next| &lcm / (&lcm).gcd(next) * next);
    let bits = |value: &Rational| value.numerator().bit_len() as i64 - value.denominator().bit_len() as i64;
    let scale = Rational::from(multiple);
    let room = match (&sides.lower, &sides.upper) {
        (Some(lower), Some(upper)) if !has_others && lower >= upper => ROOM_OF_EQUATION,
        (Some(lower), Some(upper)) if !has_others => bits(&((upper - lower) * &scale)),
        // One step of one variable is taken to matter.
        _ => bits(&(largest * &scale)),
    };
    Some(Form { weights: weights.iter().map(|weight| (weight * &scale).floor()).collect(), room })
}

/// A multiple of `Σ (form·u)(form·v) / room²` over the forms, for each pair of unit vectors.
fn gram_matrix(forms: &[Form], size: usize) -> Vec<Vec<Integer>> {
    let most_room = forms.iter().map(|form| form.room).max().unwrap_or(0);
    let mut gram = vec![vec![Integer::ZERO; size]; size];
    for Form { weights, room } in forms {
        let shift = 2 * (most_room - room).min(LONGEST_ENTRY as i64) as usize;
        for (i, a) in weights.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            weights.iter().enumerate().for_each(|(j, b)| gram[i][j] += (a * b) << shift);
        }
    }
    gram
}
