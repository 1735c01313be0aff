//! The backend, under real `good_lp`.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, WithMipGap, WithTimeLimit, constraint,
    variable, variables,
};
use surebound::good_lp::surebound;
use surebound::trusted::number::exact;

#[test]
fn no_digit_of_a_double_is_lost() {
    let mut problem = ProblemVariables::new();
    let same_name = problem.add_vector(variable().name("x 1").clamp(0, 1), 12);
    let (cost, most) = (0.1 + 0.2, 1e-3 / 3.0);
    let mut model = problem.maximise(cost * same_name[10] - same_name[1]).using(surebound);
    model.options_mut().exact = true;
    let first = model.add_constraint(constraint!(same_name[10] <= most));
    assert_ne!(model.add_constraint(constraint!(2 * same_name[1] == 1)), first);
    let solution = model.solve().unwrap();
    assert_eq!([solution.value(same_name[10]), solution.value(same_name[1])], [most, 0.5]);
    assert_eq!(solution.outcome().exact, Some(exact(cost).unwrap() * exact(most).unwrap() - exact(0.5).unwrap()));
}

#[test]
fn what_has_no_optimum_is_an_error() {
    let error = |factor: f64, weight: f64| {
        variables! {problem: n (integer);}
        problem
            .maximise(n)
            .using(surebound)
            .with_time_limit(10)
            .with(constraint!(factor * n == weight))
            .solve()
            .unwrap_err()
    };
    assert_eq!(error(2.0, 1.0), ResolutionError::Infeasible);
    assert_eq!(error(0.0, 0.0), ResolutionError::Unbounded);
    assert!(error(f64::NAN, 0.0).to_string().contains("NaN"));
    assert!(ProblemVariables::new().minimise(Expression::default()).using(surebound).with_mip_gap(-1.0).is_err());
}
