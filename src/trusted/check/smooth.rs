//! The steps that rest on derivatives: `convex`, `linearize`, `stationary` and `face`.

use super::scene::{Left, Scene};
use super::tree::Tree;
use super::words::{Tested, Words, expected, parse_double, parse_index, read_findings, require};
use crate::trusted::model::Problem;
use crate::trusted::model::calculus::{Choice, Linearization, Moves, Stationarity, harmless_moves, tangent_if_convex};
use crate::trusted::number::{Interval, exact};
use crate::trusted::proof::{End, Findings};

/// Each column has a slope for each parameter.
const MOST_PARAMETERS: usize = 100;

/// Columns in rising order, each with a centre and its range in the box.
struct Parameters {
    columns: Vec<usize>,
    centres: Vec<f64>,
    ranges: Vec<Interval>,
}

impl Parameters {
    fn read(words: &mut Words, tree: &Tree) -> Tested<Self> {
        let (columns, centres): (Vec<_>, _) = words.terms(tree.bounds.len(), parse_double)?.into_iter().unzip();
        require(columns.is_sorted_by(|a, b| a < b), "the columns are not in rising order")?;
        require(columns.len() <= MOST_PARAMETERS, "there are too many columns")?;
        Ok(Self { ranges: columns.iter().map(|column| tree.bounds[*column]).collect(), columns, centres })
    }

    fn left(self, has_points: bool) -> Left {
        has_points.then(|| self.columns.into_iter().zip(self.ranges).collect())
    }
}

impl Scene<'_> {
    /// `convex`: a tangent of the objective is at most the cutoff.
    pub fn convex(&self, words: &mut Words) -> Tested<Findings> {
        let mut x = Parameters::read(words, self.tree)?;
        let findings = read_findings(words, self.tree.bounds.len())?;
        let tangent = tangent_if_convex(&self.objective()?, &x.columns, &x.centres, &x.ranges);
        let tangent = tangent.ok_or("the objective is not proved convex")?;
        let has_points = tangent.narrow(self.cutoff, &x.centres, &mut x.ranges);
        self.confirm(&findings, x.left(has_points)).map(|()| findings)
    }

    /// `linearize`: so are planes under first-order models of its terms.
    pub fn linearize(&self, words: &mut Words) -> Tested<Findings> {
        let (mut x, columns) = (Parameters::read(words, self.tree)?, self.tree.bounds.len());
        let mut model = Linearization::new(&self.tree.bounds, &x.columns, &x.centres);
        for word in words.group() {
            let (column, row, choice) = parse_step(word, columns)?;
            match row {
                _ if model.is_empty() => {}
                Some(row) => _ = model.follow_row(column, &self.row(row)?, Some(choice)),
                None => _ = model.follow_operation(column, self.formulation.op(column)?, Some(choice)),
            }
        }
        let (findings, objective) = (read_findings(words, columns)?, self.objective()?);
        let mut has_points = !model.is_empty();
        while !words.is_over() {
            self.formulation.read_all(1)?;
            let mut points = vec![0.0; objective.costs.len()];
            for (column, point) in words.terms(columns, parse_double)? {
                let place = objective.costs.binary_search_by_key(&column, |cost| cost.0);
                points[place.map_err(|_| "the column is no term of the objective")?] = point;
            }
            has_points =
                has_points && model.plane_under(&objective, &points).narrow(self.cutoff, &x.centres, &mut x.ranges);
        }
        self.confirm(&findings, x.left(has_points)).map(|()| findings)
    }

    /// `stationary`: the optimality conditions of `problem`, and Newton steps on them.
    pub fn stationary(&self, problem: &Problem, words: &mut Words) -> Tested<Findings> {
        let Parameters { columns, centres, .. } = Parameters::read(words, self.tree)?;
        let (findings, bounds) =
            (read_findings(words, self.tree.bounds.len())?, &self.tree.bounds[..problem.variables]);
        let conditions = Stationarity::new(problem, bounds, self.cutoff, &columns, &centres);
        let mut conditions = conditions.ok_or("the optimality conditions do not apply here")?;
        while !words.is_over() {
            let place = |(column, weight)| columns.binary_search(&column).map(|place| (place, weight));
            let weights: Result<Vec<_>, _> = words.terms(usize::MAX, parse_double)?.into_iter().map(place).collect();
            conditions.narrow(&weights.map_err(|_| "the column has no centre")?);
        }
        let left = conditions.ranges().map(|ranges| columns.iter().copied().zip(ranges.iter().copied()).collect());
        self.confirm(&findings, left).map(|()| findings)
    }
}

/// `column[=row][@a,b][!]`.
fn parse_step(word: &str, columns: usize) -> Tested<(usize, Option<usize>, Choice)> {
    let (rest, is_flat) = word.strip_suffix('!').map_or((word, false), |rest| (rest, true));
    let (rest, about) = match rest.split_once('@') {
        Some((rest, pair)) => {
            let (first, second) = pair.split_once(',').ok_or_else(|| expected("two numbers", pair))?;
            (rest, Some([parse_double(first)?, parse_double(second)?]))
        }
        None => (rest, None),
    };
    let (column, row) = rest.split_once('=').map_or((rest, None), |(column, row)| (column, Some(row)));
    let row = row.map(|row| parse_index(row, usize::MAX)).transpose()?;
    Ok((parse_index(column, columns)?, row, Choice { about, is_flat }))
}

/// `face`: whether each point of the present node can move to meet `ends`, and stay in the node, feasible and no worse.
pub fn is_face(problem: &Problem, tree: &Tree, ends: &[End]) -> bool {
    if tree.last_split_column() >= problem.variables || ends.iter().any(|end| end.column >= problem.variables) {
        return false;
    }
    let mut bounds = tree.bounds[..problem.variables].to_vec();
    let moved = Vec::from_iter(ends.iter().filter(|end| !tree.implies(**end)));
    for &&End { column, value, .. } in &moved {
        // The writer's box may have been wider than this one.
        let is_in_node = tree.bounds[column].contains(value) || tree.splits_allow(column, value);
        if !(is_in_node && exact(value).is_some_and(|value| problem.exact.bounds[column].contains(&value))) {
            return false;
        }
        bounds[column] = bounds[column].hull(Interval::point(value));
    }
    let is_once = ends.is_sorted_by(|a, b| a.column < b.column);
    let allows = |moves: Vec<Moves>| {
        moved.iter().all(|end| if end.upper { moves[end.column].down } else { moves[end.column].up })
    };
    is_once && (moved.is_empty() || harmless_moves(problem, &bounds).is_some_and(allows))
}
