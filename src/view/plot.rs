//! Line and bar plots as SVG.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::text::harmless;
use crate::api::browse::rounded;
use crate::{Error, Result};

/// Values over evenly spaced, named positions.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plot {
    /// Lines or bars.
    pub mark: Mark,
    /// What varies along the horizontal axis.
    pub x_label: String,
    /// What is measured.
    pub y_label: String,
    /// The name of each position, from the left.
    pub ticks: Vec<String>,
    /// The curves. Their names make a legend if there are several.
    pub series: Vec<Series>,
}

/// How values are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    /// Points joined by lines, on an axis that fits the values.
    #[default]
    Lines,
    /// Bars from zero.
    Bars,
}

/// One curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// Its name in the legend.
    pub name: String,
    /// Each value with the index of its tick.
    pub points: Vec<(usize, f64)>,
}

const SIZE: (u32, u32) = (560, 340);
const LEGEND_ROW: u32 = 20;
const MAX_TICKS: usize = 12;
/// How many letters fit along the horizontal axis.
const AXIS_LETTERS: usize = 64;
const INK: RGBColor = RGBColor(0x4a, 0x52, 0x4d);
const GRID: RGBColor = RGBColor(0xe6, 0xe6, 0xdf);
const COLOURS: [RGBColor; 6] = [
    RGBColor(0x1f, 0x6f, 0x54),
    RGBColor(0xc2, 0x57, 0x1a),
    RGBColor(0x2f, 0x5f, 0xa8),
    RGBColor(0x9b, 0x4a, 0x96),
    RGBColor(0xb0, 0x8a, 0x00),
    RGBColor(0x55, 0x55, 0x55),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Plot {
    /// The plot as an `<svg>` element, which is also a whole SVG file.
    pub fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(&mut svg).map_err(|error| Error::Failed(format!("cannot plot: {error}")))?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let legend_rows = if self.series.len() > 1 { self.series.len() as u32 } else { 0 };
        let size = (SIZE.0, SIZE.1 + legend_rows * LEGEND_ROW + legend_rows.min(1) * 6);
        let page = SVGBackend::with_string(svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (chart, legend) = page.split_vertically(SIZE.1);
        self.draw_chart(&chart)?;
        if legend_rows > 0 {
            self.draw_legend(&legend)?;
        }
        page.present()
    }

    fn draw_chart(&self, area: &Area) -> Drawn {
        let ticks = self.ticks.len().max(1);
        let (low, high) = self.value_range();
        let longest = self.ticks.iter().map(|tick| tick.chars().count()).max().unwrap_or(0);
        let legible = (AXIS_LETTERS / (longest + 2)).clamp(2, MAX_TICKS);
        let mut chart = ChartBuilder::on(area)
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(58)
            .build_cartesian_2d(-0.5..ticks as f64 - 0.5, low..high)?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(GRID)
            .set_all_tick_mark_size(4)
            .label_style(font())
            .x_labels((ticks + 1).min(legible))
            .x_label_formatter(&|x| self.tick_at(*x))
            .y_labels(7)
            .y_label_formatter(&|y| rounded(*y, 6).to_string())
            .x_desc(harmless(&self.x_label))
            .y_desc(harmless(&self.y_label))
            .draw()?;
        for (series, colour) in self.series.iter().zip(COLOURS.iter().cycle()) {
            let points = || series.points.iter().map(|&(tick, value)| (tick as f64, value));
            if self.mark == Mark::Bars {
                let bar = |(x, y)| Rectangle::new([(x - 0.4, 0.0), (x + 0.4, y)], colour.filled());
                chart.draw_series(points().map(bar))?;
            } else {
                chart.draw_series(LineSeries::new(points(), colour.stroke_width(2)))?;
                chart.draw_series(points().map(|point| Circle::new(point, 4, colour.filled())))?;
            }
        }
        Ok(())
    }

    /// The legend stands below the chart, where it can hide no point.
    fn draw_legend(&self, area: &Area) -> Drawn {
        for (row, (series, colour)) in self.series.iter().zip(COLOURS.iter().cycle()).enumerate() {
            let top = row as i32 * LEGEND_ROW as i32;
            area.draw(&Circle::new((78, top + 6), 4, colour.filled()))?;
            area.draw(&Text::new(harmless(&series.name).into_owned(), (90, top + 1), font()))?;
        }
        Ok(())
    }

    fn tick_at(&self, x: f64) -> String {
        let tick = self.ticks.get(x.round() as usize).filter(|_| (x - x.round()).abs() < 1e-6);
        tick.map(|tick| harmless(tick).into_owned()).unwrap_or_default()
    }

    /// The vertical range, with some air, and never empty.
    fn value_range(&self) -> (f64, f64) {
        let values = || self.series.iter().flat_map(|series| &series.points).map(|point| point.1);
        let low = values().reduce(f64::min).unwrap_or(0.0);
        let high = values().reduce(f64::max).unwrap_or(1.0);
        let air = if high > low { (high - low) * 0.12 } else { 1.0 };
        (if self.mark == Mark::Bars { 0.0 } else { low - air }, high + air)
    }
}

fn font() -> TextStyle<'static> {
    ("sans-serif", 16).into_font().color(&INK)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plot(series: &[&[(usize, f64)]]) -> String {
        let series =
            series.iter().map(|points| Series { name: "<b>".into(), points: points.to_vec() });
        let ticks = vec!["1/3".into(), "2/3".into()];
        Plot { ticks, series: series.collect(), ..Plot::default() }.svg().unwrap()
    }

    #[test]
    fn every_point_tick_and_name_is_drawn() {
        let svg = plot(&[&[(0, 51.0), (1, 55.5)], &[(1, 60.0)]]);
        assert_eq!(svg.matches("<circle").count(), 3 + 2, "three points and two legend keys");
        assert_eq!([svg.matches("1/3").count(), svg.matches("2/3").count()], [1, 1]);
        assert_eq!(svg.matches("&lt;b&gt;").count(), 2);
    }

    #[test]
    fn one_value_or_none_still_makes_a_plot() {
        assert_eq!(plot(&[&[(0, 0.0)]]).matches("<circle").count(), 1);
        assert!(plot(&[]).contains("2/3"));
    }
}
