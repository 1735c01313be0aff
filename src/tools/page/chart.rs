//! Lines, bars and rectangles, drawn by plotters as SVG.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

const FONT: &str = "sans-serif";
const WIDTH: u32 = 760;
const HEIGHT: u32 = 420;
const LEGEND_WIDTH: u32 = 200;
/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
pub const BLUE: RGBColor = RGBColor(0, 114, 178);
pub const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub const GREEN: RGBColor = RGBColor(0, 158, 115);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const SKY: RGBColor = RGBColor(86, 180, 233);
pub const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub const GREY: RGBColor = RGBColor(110, 110, 110);
pub const PALE: RGBColor = RGBColor(228, 231, 235);
pub const PALETTE: [RGBColor; 7] = [BLUE, VERMILION, ORANGE, PURPLE, SKY, GREEN, GREY];

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), Box<dyn Error>>;

/// The coordinates of a logarithmic axis are exponents of ten.
pub struct Axis {
    title: String,
    range: Range<f64>,
    is_logarithmic: bool,
}

impl Axis {
    /// An axis that shows all `values` of a drawable size, if there is one.
    pub fn linear(title: &str, values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values = values.into_iter().filter(|value| value.abs() < 1e100);
        let (lo, hi) = values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        let size = lo.abs().max(hi.abs());
        // Ticks cannot be placed in a range that is narrow for its size.
        let margin = if hi - lo > 1e-9 * size.max(1e-30) { 0.03 * (hi - lo) } else { 0.1 * size.max(1.0) };
        Some(Self { title: title.to_owned(), range: lo - margin..hi + margin, is_logarithmic: false })
    }

    pub fn logarithmic(title: &str, exponents: impl IntoIterator<Item = f64>) -> Option<Self> {
        let whole = exponents.into_iter().flat_map(|exponent| [exponent.floor(), exponent.ceil()]);
        Self::linear(title, whole).map(|axis| Self { is_logarithmic: true, ..axis })
    }

    fn clamp(&self, value: f64) -> f64 {
        value.clamp(self.range.start, self.range.end)
    }

    fn width(&self) -> f64 {
        self.range.end - self.range.start
    }

    fn ticks(&self) -> usize {
        if self.is_logarithmic { (self.width() as usize + 1).clamp(2, 10) } else { 8 }
    }

    fn label(&self, value: f64) -> String {
        let tidy = |value: f64| format!("{value:.10e}").parse().unwrap_or(value);
        match value.round() {
            _ if !self.is_logarithmic && value.abs() < 1e-9 * self.width() => "0".into(),
            _ if !self.is_logarithmic && (1e-3..1e7).contains(&value.abs()) => tidy(value).to_string(),
            _ if !self.is_logarithmic => format!("{:e}", tidy(value)),
            whole if (value - whole).abs() > 1e-6 => String::new(),
            whole @ 0.0..=3.0 => 10f64.powf(whole).to_string(),
            whole => format!("1e{whole}"),
        }
    }
}

pub struct Line {
    pub label: String,
    pub colour: RGBColor,
    pub points: Vec<(f64, f64)>,
}

/// Lines with the same label share one entry of the legend.
pub fn lines(title: &str, x: &Axis, y: &Axis, lines: &[Line]) -> Option<String> {
    let mut legend: Vec<_> = lines.iter().map(|line| (&*line.label, line.colour)).collect();
    legend.dedup();
    plane(title, x, y, &legend, |chart| {
        for line in lines.iter().rev() {
            let points: Vec<_> = line.points.iter().map(|point| (x.clamp(point.0), y.clamp(point.1))).collect();
            chart.draw_series(points.last().map(|last| Circle::new(*last, 3, line.colour.filled())))?;
            chart.draw_series([PathElement::new(points, line.colour.stroke_width(2))])?;
        }
        Ok(())
    })
}

/// Holds each value until the next.
pub fn as_steps(points: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
    let mut steps: Vec<(f64, f64)> = Vec::new();
    for (x, y) in points {
        steps.extend(steps.last().map(|last| (x, last.1)).into_iter().chain([(x, y)]));
    }
    steps
}

/// The axes for `lines` of bounds against the logarithm of the time.
pub fn axes_of_bounds(lines: &[Line]) -> Option<(Axis, Axis)> {
    let points = || lines.iter().flat_map(|line| &line.points);
    // The first bounds can be so weak that they would flatten everything else.
    let reach =
        20.0 * lines.iter().filter_map(|line| line.points.last()).fold(1.0, |size, last| last.1.abs().max(size));
    let y = Axis::linear("objective", points().map(|point| point.1).filter(|value| value.abs() <= reach))?;
    Some((Axis::logarithmic("seconds", points().map(|point| point.0))?, y))
}

/// Two points: the ends of a stroke, or opposite corners of a rectangle.
pub type Segment = [(f64, f64); 2];

pub enum Marks {
    Areas(Vec<Segment>),
    Outlines(Vec<Segment>),
    /// With their width.
    Strokes(Vec<Segment>, u32),
    Dots(Vec<(f64, f64)>),
}

pub struct Layer {
    pub label: &'static str,
    pub colour: RGBColor,
    pub marks: Marks,
}

/// Paints the layers in order. One with no marks has no entry in the legend.
pub fn layers(title: &str, [x, y]: [&Axis; 2], layers: &[Layer]) -> Option<String> {
    let has_marks = |layer: &&Layer| match &layer.marks {
        Marks::Areas(marks) | Marks::Outlines(marks) | Marks::Strokes(marks, _) => !marks.is_empty(),
        Marks::Dots(dots) => !dots.is_empty(),
    };
    let legend: Vec<_> = layers.iter().filter(has_marks).map(|layer| (layer.label, layer.colour)).collect();
    let in_view = |segment: &Segment| segment.map(|point| (x.clamp(point.0), y.clamp(point.1)));
    plane(title, x, y, &legend, |chart| {
        for Layer { colour, marks, .. } in layers {
            let rectangle = |style: ShapeStyle| move |corners: &Segment| Rectangle::new(in_view(corners), style);
            match marks {
                Marks::Areas(areas) => chart.draw_series(areas.iter().map(rectangle(colour.filled()))),
                Marks::Outlines(boxes) => chart.draw_series(boxes.iter().map(rectangle(colour.mix(0.6).into()))),
                Marks::Strokes(strokes, width) => chart.draw_series(
                    strokes.iter().map(|ends| PathElement::new(in_view(ends), colour.stroke_width(*width))),
                ),
                Marks::Dots(dots) => chart.draw_series(dots.iter().map(|dot| Circle::new(*dot, 5, colour.filled()))),
            }?;
        }
        Ok(())
    })
}

/// Paints the rectangles in order. One too small to see is drawn as a dot.
pub fn rectangles(
    title: &str,
    [x, y]: [&Axis; 2],
    legend: &[(&str, RGBColor)],
    rectangles: impl Iterator<Item = ([[f64; 2]; 2], RGBColor)>,
) -> Option<String> {
    plane(title, x, y, legend, |chart| {
        let mut dots = std::collections::HashSet::new();
        for ([xs, ys], colour) in rectangles {
            let corners = [0, 1].map(|end| (x.clamp(xs[end]), y.clamp(ys[end])));
            let [a, b] = corners.map(|corner| chart.backend_coord(&corner));
            if (b.0 - a.0).min(a.1 - b.1) >= 3 {
                chart.draw_series([colour.filled(), WHITE.into()].map(|style| Rectangle::new(corners, style)))?;
            } else if colour != PALE && dots.insert((a, b, colour)) {
                chart.draw_series([PathElement::new(corners, colour.stroke_width(2))])?;
                chart.draw_series([Circle::new(corners[0], 1, colour.filled())])?;
            }
        }
        Ok(())
    })
}

/// A bar for each label, in parts whose sizes are shares of 1, with a remark at its end.
pub fn bars(title: &str, legend: &[(&str, RGBColor)], bars: &[(String, Vec<f64>, String)]) -> Option<String> {
    let (left, length, pitch, top) = (250, 340.0, 24, 76);
    let text = (FONT, 16).into_font().color(&BLACK);
    draw(top as u32 + 12 + pitch as u32 * bars.len() as u32, |canvas| {
        canvas.draw_text(title, &(FONT, 21).into_font().color(&BLACK), (16, 14))?;
        for (index, entry) in (0..).zip(legend) {
            key(canvas, *entry, (left + 115 * index, 48))?;
        }
        for (index, (label, parts, remark)) in (0..).zip(bars) {
            let (y, mut done) = (top + pitch * index, 0.0);
            canvas.draw_text(label, &text, (16, y + 3))?;
            for (part, (_, colour)) in parts.iter().zip(legend).filter(|part| *part.0 > 0.0) {
                let [from, to] = [done, done + part].map(|share| left + (length * share).round() as i32);
                canvas.draw(&Rectangle::new([(from, y), (to, y + pitch - 6)], colour.filled()))?;
                done += part;
            }
            canvas.draw_text(remark, &text, (left + length as i32 + 12, y + 3))?;
        }
        Ok(())
    })
}

fn plane(
    title: &str,
    x: &Axis,
    y: &Axis,
    legend: &[(&str, RGBColor)],
    fill: impl FnOnce(&mut Chart) -> Drawn,
) -> Option<String> {
    draw(HEIGHT, |canvas| {
        let (main, side) = canvas.split_horizontally(WIDTH - LEGEND_WIDTH);
        let mut builder = ChartBuilder::on(&main);
        builder.caption(title, (FONT, 21)).margin(14).x_label_area_size(46).y_label_area_size(84);
        let mut chart = builder.build_cartesian_2d(x.range.clone(), y.range.clone())?;
        let (x_label, y_label) = (|value: &f64| x.label(*value), |value: &f64| y.label(*value));
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(PALE).label_style((FONT, 15)).axis_desc_style((FONT, 16));
        mesh.x_desc(&x.title).x_labels(x.ticks()).x_label_formatter(&x_label);
        mesh.y_desc(&y.title).y_labels(y.ticks()).y_label_formatter(&y_label).draw()?;
        fill(&mut chart)?;
        (0..).zip(legend).try_for_each(|(index, entry)| key(&side, *entry, (0, 50 + 22 * index)))
    })
}

fn key(canvas: &Canvas, (label, colour): (&str, RGBColor), (x, y): (i32, i32)) -> Drawn {
    canvas.draw(&Rectangle::new([(x, y), (x + 12, y + 12)], colour.filled()))?;
    Ok(canvas.draw_text(label, &(FONT, 15).into_font().color(&BLACK), (x + 18, y + 1))?)
}

fn draw(height: u32, paint: impl FnOnce(&Canvas) -> Drawn) -> Option<String> {
    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
    canvas.fill(&WHITE).ok()?;
    paint(&canvas).ok()?;
    drop(canvas);
    Some(svg)
}
