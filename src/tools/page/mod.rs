//! What the HTML reports are made of: tables and figures in one file, which loads nothing.

pub mod chart;
pub mod html;
