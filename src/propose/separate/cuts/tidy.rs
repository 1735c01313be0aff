//! Makes a guessed cut fit for an LP before it is proved.

use super::scene::{NEGLIGIBLE, Scene};

/// A coefficient this much smaller than the largest is traded for a bound.
const DYNAMIC_RANGE: f64 = 1e-6;
const LARGEST_INTEGER: f64 = 1000.0;

const BASE_ENTRIES: usize = 100;
const DENSITY: f64 = 0.15;

pub fn most_entries(scene: &Scene) -> usize {
    BASE_ENTRIES + (DENSITY * scene.point.len() as f64) as usize
}

/// The coefficients to ask for in place of those of `entries·x ≥ least`, and the factor by which they
/// were scaled. `None` if the cut is too dense, or no longer cuts off the point.
pub fn cut(scene: &Scene, mut entries: Vec<(usize, f64)>, mut least: f64) -> Option<(Vec<(usize, f64)>, f64)> {
    let bounds = scene.domain.bounds();
    let open = entries.iter().filter(|entry| !bounds[entry.0].is_point());
    let largest = open.fold(0.0, |most, entry| entry.1.abs().max(most));
    entries.retain(|&(column, value)| {
        let most = value * if value > 0.0 { bounds[column].hi() } else { bounds[column].lo() };
        let small = value.abs() < DYNAMIC_RANGE * largest;
        let dropped = bounds[column].is_point() || (small && most.is_finite());
        least -= if dropped { most } else { 0.0 };
        !dropped
    });
    let activity: f64 = entries.iter().map(|&(column, value)| value * scene.point[column]).sum();
    if least - activity <= 10.0 * NEGLIGIBLE * largest || entries.len() > most_entries(scene) || largest == 0.0 {
        return None;
    }
    let whole =
        entries.iter().all(|entry| scene.is_integer(entry.0)).then(|| integer_scale(&entries, largest)).flatten();
    let scale = whole.unwrap_or(largest.recip());
    for (_, value) in &mut entries {
        *value = if whole.is_some() { (*value * scale).round() } else { *value * scale };
    }
    Some((entries, scale))
}

/// A factor that makes each coefficient about a small integer.
fn integer_scale(entries: &[(usize, f64)], largest: f64) -> Option<f64> {
    let mut unit = largest;
    for entry in entries {
        let mut other = entry.1.abs();
        while other > 1e-9 * largest {
            (unit, other) = (other, (unit - (unit / other).round() * other).abs());
        }
        if unit * LARGEST_INTEGER < largest {
            return None;
        }
    }
    Some((largest / unit).round() / largest)
}
