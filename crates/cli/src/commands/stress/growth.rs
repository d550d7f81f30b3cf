//! The exponent `e` for which a cost grows like `work^e`.

/// The slope of the least-squares line through `(work, cost - fixed)` on logarithmic axes.
///
/// `fixed` is the cost on a program of one line. A point counts if its cost is above that by half
/// as much again and by `resolution`; below that it is noise. The fit needs two such points whose
/// work differs by a factor of 2 or more.
pub fn exponent(
    points: impl Iterator<Item = (f64, f64)>,
    fixed: f64,
    resolution: f64,
) -> Option<f64> {
    let points: Vec<_> = points
        .map(|(work, cost)| (work, cost - fixed))
        .filter(|&(_, cost)| cost >= resolution.max(fixed / 2.0))
        .collect();
    if points.last()?.0 < 2.0 * points[0].0 {
        return None;
    }
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|(work, cost)| of(work.ln(), cost.ln())).sum::<f64>()
            / points.len() as f64
    };
    let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
    Some(mean(&|x, y| (x - mean_x) * (y - mean_y)) / mean(&|x, _| (x - mean_x).powi(2)))
}

#[cfg(test)]
mod tests {
    use super::exponent;

    const SIZES: [f64; 4] = [1e1, 1e3, 1e4, 1e5];

    #[test]
    fn a_fixed_cost_does_not_hide_the_exponent() {
        for power in [1.0, 1.5, 2.0] {
            let points = SIZES.map(|n| (n, 0.02 + 1e-5 * n.powf(power)));
            assert!((exponent(points.into_iter(), 0.02, 0.001).unwrap() - power).abs() < 1e-6);
        }
    }

    #[test]
    fn noise_and_single_points_give_no_fit() {
        assert_eq!(exponent(SIZES.map(|n| (n, 0.021)).into_iter(), 0.02, 0.001), None);
        assert_eq!(exponent([(1e3, 5.0)].into_iter(), 0.02, 0.001), None);
        assert_eq!(exponent([(1000.0, 5.0), (1001.0, 6.0)].into_iter(), 0.02, 0.001), None);
    }
}
