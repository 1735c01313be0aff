//! A picture of the enclosure in the plane of two variables.

use std::error::Error;
use std::ops::Range;

use plotters::prelude::*;

use super::{Enclosure, EnclosureStatus};
use crate::tools::linear::LinearError;
use crate::trusted::number::Interval;

const ITERATE: RGBColor = RGBColor(42, 110, 187);
const OPTIMUM: RGBColor = RGBColor(214, 96, 20);
const FONT: &str = "sans-serif";

impl Enclosure {
    /// An SVG picture of each iterate of the enclosure and of the solved scenarios' optima, for the variables at
    /// these two places in [`Self::solution`]. A side beyond the view is drawn along its edge.
    ///
    /// # Errors
    /// If there is no such variable, as when no scenario has an optimum.
    pub fn plot(&self, across: usize, up: usize) -> Result<String, LinearError> {
        if across.max(up) >= self.solution.len() {
            return Err(LinearError::Invalid("there is nothing to plot: the enclosure has no such variable".into()));
        }
        let mut svg = String::new();
        self.draw([across, up], &mut svg).map_err(|cause| LinearError::Invalid(format!("cannot plot: {cause}")))?;
        Ok(svg)
    }

    /// The result with a margin, and as much of the earlier iterates as leaves it legible.
    fn view(&self, column: usize) -> Range<f64> {
        let hull = |ends: &mut dyn Iterator<Item = f64>| {
            ends.filter(|end| end.abs() < 1e100).map(Interval::point).fold(Interval::EMPTY, Interval::hull)
        };
        let result = &self.solution[column];
        let core = hull(&mut self.optima.iter().map(|point| point[column]).chain([result.lower, result.upper]));
        let core = if core.is_empty() { Interval::UNIT } else { core };
        let width = core.width().max(1e-6 * core.magnitude()).max(1e-9);
        let ends = self.iterates.iter().flat_map(|bounds| [bounds[column].lo(), bounds[column].hi()]);
        let all = hull(&mut ends.filter(|end| (end - core.mid()).abs() < 4.0 * width)).hull(core);
        let margin = 0.15 * all.width().max(width);
        all.lo() - margin..all.hi() + margin
    }

    fn draw(&self, [across, up]: [usize; 2], svg: &mut String) -> Result<(), Box<dyn Error>> {
        let (xs, ys) = (self.view(across), self.view(up));
        let corners = |bounds: &[Interval]| {
            let (x, y) = (bounds[across], bounds[up]);
            [(x.lo(), y.lo()), (x.hi(), y.hi())].map(|(x, y)| (x.clamp(xs.start, xs.end), y.clamp(ys.start, ys.end)))
        };
        let title = match self.status {
            EnclosureStatus::Conditional => "Optimal solutions, conditional on the start box",
            _ => "Optimal solutions of every scenario",
        };
        let canvas = SVGBackend::with_string(svg, (760, 560)).into_drawing_area();
        canvas.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&canvas)
            .caption(title, (FONT, 22))
            .margin(16)
            .x_label_area_size(48)
            .y_label_area_size(80)
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        (chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.06))
            .x_labels(8)
            .label_style((FONT, 15)))
        .x_desc(&self.solution[across].name)
        .y_desc(&self.solution[up].name)
        .draw()?;

        let key = |style: ShapeStyle| move |(x, y): (i32, i32)| Rectangle::new([(x, y - 5), (x + 16, y + 5)], style);
        let earlier = &self.iterates[..self.iterates.len().saturating_sub(1)];
        let outline = ITERATE.mix(0.6).stroke_width(1);
        let boxes = earlier.iter().flat_map(|bounds| {
            [ITERATE.mix(0.05).filled(), outline].map(|style| Rectangle::new(corners(bounds), style))
        });
        chart.draw_series(boxes)?.label(format!("earlier iterates ({})", earlier.len())).legend(key(outline));
        // A rectangle in SVG gets no stroke width, so this one is a path.
        let bold = ITERATE.stroke_width(3);
        let path = |[(left, low), (right, high)]: [(f64, f64); 2]| {
            PathElement::new([(left, low), (right, low), (right, high), (left, high), (left, low)], bold)
        };
        chart
            .draw_series(self.iterates.last().map(|bounds| path(corners(bounds))))?
            .label("enclosure")
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], bold));
        let dot = OPTIMUM.mix(0.7).filled();
        let points = self.optima.iter().map(|point| (point[across], point[up]));
        chart
            .draw_series(points.filter(|(x, y)| xs.contains(x) && ys.contains(y)).map(|at| Circle::new(at, 3, dot)))?
            .label(format!("optima of {} scenarios", self.optima.len()))
            .legend(move |(x, y)| Circle::new((x + 8, y), 3, dot));
        (chart.configure_series_labels().position(SeriesLabelPosition::LowerLeft).label_font((FONT, 15)))
            .background_style(WHITE.mix(0.9))
            .border_style(BLACK.mix(0.3))
            .draw()?;
        Ok(canvas.present()?)
    }
}
