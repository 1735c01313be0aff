//! The pictures of one solve. Each is absent if there is nothing to show.

use super::contours::{Grid, levels};
use super::watch::Trace;
use crate::search::Outcome;
use crate::tools::multipliers::AtPoint;
use crate::tools::page::chart::{self, Axis, BLUE, GREEN, GREY, Layer, Line, Marks, PALE, VERMILION, as_steps};
use crate::tools::page::html::Figure;
use crate::trusted::model::Model;
use crate::trusted::number::Interval;

/// The most constraints whose edges are drawn, and the most operations that are evaluated at each point of the grid.
const MOST_EDGES: usize = 50;
const MOST_COLUMNS: usize = 20_000;

pub fn bounds_by_time(trace: &Trace) -> Option<Figure> {
    let lines = [(0, "lower bound", BLUE), (1, "upper bound", VERMILION)].map(|(side, label, colour)| {
        let finite = trace.bounds.iter().filter(|(_, ends)| ends[side].is_finite());
        let points = finite.map(|(seconds, ends)| (seconds.max(1e-6).log10(), ends[side]));
        Line { label: label.into(), colour, points: as_steps(points) }
    });
    let (x, y) = chart::axes_of_bounds(&lines)?;
    let caption = "The optimum lies between the two lines at every moment. A bound out of view runs along the edge.";
    Some(Figure { svg: chart::lines("Bounds against time", &x, &y, &lines)?, caption: caption.into() })
}

/// For a model of two variables: its contour lines, what is infeasible, the boxes of the search, and the solution.
pub fn plane(model: &Model, outcome: &Outcome, trace: &Trace) -> Option<Figure> {
    let [first, second] = &model.variables[..] else { return None };
    let listed = outcome.minimizers.iter().flatten().filter_map(|minimizer| minimizer.point.as_ref());
    let best: Vec<(f64, f64)> = outcome.solution.iter().chain(listed).map(|at| (at[0].value, at[1].value)).collect();
    let ranges = [(0, first), (1, second)].map(|(axis, variable)| {
        let points = best.iter().map(|point| Interval::point([point.0, point.1][axis]));
        extent(variable.bounds.enclose(), trace.boxes.iter().map(|ranges| ranges[axis]), points)
    });
    let x = Axis::linear(&first.name, [ranges[0].0, ranges[0].1])?;
    let y = Axis::linear(&second.name, [ranges[1].0, ranges[1].1])?;

    let mut layers = landscape(model, &Grid::over(ranges))?;
    let corners = |[x, y]: &[Interval; 2]| [(x.lo(), y.lo()), (x.hi(), y.hi())];
    layers.push(Layer {
        label: "boxes searched",
        colour: BLUE,
        marks: Marks::Outlines(trace.boxes.iter().map(corners).collect()),
    });
    layers.push(Layer { label: "solution", colour: VERMILION, marks: Marks::Dots(best) });
    let boxes = match (trace.boxes.is_empty(), trace.is_cut_short) {
        (true, _) => "No boxes are drawn, since the search needed none in these two variables.",
        (false, true) => "These are the first boxes of the search.",
        (false, false) => {
            "The search splits a box until it is proved to hold nothing better. Symmetry may spare it a part."
        }
    };
    let caption = format!("The contour lines of the objective lie closer together near its best values. {boxes}");
    Some(Figure { svg: chart::layers("Boxes over the contour lines", [&x, &y], &layers)?, caption })
}

/// The stated bounds where they are finite, and otherwise some way past the points and the bounded boxes.
fn extent(
    stated: Interval,
    boxes: impl Iterator<Item = Interval>,
    points: impl Iterator<Item = Interval>,
) -> (f64, f64) {
    let is_drawable = |range: &Interval| range.is_bounded() && range.magnitude() < 1e15;
    if is_drawable(&stated) {
        return stated.ends();
    }
    let core = points.filter(is_drawable).reduce(Interval::hull).unwrap_or(Interval::point(stated.clamp(0.0)));
    let far = core + Interval::UNIT * (10.0 * core.magnitude().max(1.0));
    let seen = boxes.filter(|range| range.is_subset(far)).fold(core, Interval::hull);
    (seen + Interval::UNIT * (0.5 * seen.magnitude().max(1.0))).intersect(stated).ends()
}

fn landscape(model: &Model, grid: &Grid) -> Option<Vec<Layer>> {
    let mut at = Some(AtPoint::new(model, [])).filter(|at| at.columns.len() + at.problem.rows.len() <= MOST_COLUMNS)?;
    let count = at.problem.constraints;
    let (mut heights, mut is_out, mut activities) = (Vec::new(), Vec::new(), vec![Vec::new(); count.min(MOST_EDGES)]);
    for (x, y) in grid.points() {
        at.move_to([x, y]);
        let (rows, columns) = (&at.problem.rows[..count], &at.columns);
        heights.push(at.problem.objective.activity(columns));
        activities.iter_mut().zip(rows).for_each(|(values, row)| values.push(row.activity(columns)));
        // An equality is drawn as its curve.
        let is_missed = rows.iter().any(|row| row.sides.width() > 1e-9 && row.violation(columns) > 0.0);
        is_out.push(is_missed || columns.iter().any(|value| value.is_nan()));
    }
    let edges = activities.iter().zip(&at.problem.rows).flat_map(|(values, row)| {
        let sides = [row.sides.lo(), row.sides.hi()].into_iter().take(if row.sides.is_point() { 1 } else { 2 });
        sides.filter(|side| side.is_finite()).flat_map(|side| grid.contour(values, side))
    });
    let contours = levels(&heights).into_iter().flat_map(|level| grid.contour(&heights, level));
    Some(vec![
        Layer { label: "infeasible", colour: PALE, marks: Marks::Areas(grid.runs(&is_out)) },
        Layer { label: "contour lines", colour: GREY, marks: Marks::Strokes(contours.collect(), 1) },
        Layer { label: "constraints", colour: GREEN, marks: Marks::Strokes(edges.collect(), 2) },
    ])
}
