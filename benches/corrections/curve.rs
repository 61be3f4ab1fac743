//! Learning curves as SVG.

use std::path::Path;

use plotters::prelude::*;

use crate::Result;

const COLOURS: [RGBColor; 2] = [RGBColor(0x1f, 0x6f, 0x54), RGBColor(0xc2, 0x57, 0x1a)];

/// Plots LAS over corrected words, with a line for each named series.
pub fn draw(file: &Path, series: &[(&str, Vec<(f64, f64)>)]) -> Result<()> {
    let points = || series.iter().flat_map(|(_, points)| points);
    let words = points().map(|point| point.0).fold(1.0, f64::max);
    let low = points().map(|point| point.1).fold(100.0, f64::min);
    let high = points().map(|point| point.1).fold(0.0, f64::max);

    let page = SVGBackend::new(file, (560, 340)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(50)
        .build_cartesian_2d(0.0..words, low - 1.0..high + 1.0)?;
    let font = ("sans-serif", 15);
    let mut mesh = chart.configure_mesh();
    let whole = |value: &f64| format!("{value:.0}");
    mesh.x_label_formatter(&whole).x_desc("Corrected words").y_desc("LAS");
    mesh.max_light_lines(0).label_style(font).draw()?;
    for ((name, points), colour) in series.iter().zip(COLOURS) {
        let style = colour.stroke_width(2);
        let drawn = chart.draw_series([PathElement::new(points.clone(), style)])?;
        drawn.label(*name).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerRight).label_font(font).draw()?;
    Ok(page.present()?)
}
