//! Wide rows and many predicates, each of which should take about n log n.

use milner_engine::{Engine, Error, Labels, Type};

/// Builds and solves a problem of a size, and checks its answer.
pub type Shape = fn(&mut Engine, usize) -> Result<(), Error>;

/// Each shape, with its name.
pub const SHAPES: [(&str, Shape); 9] = [
    ("two rows, in different orders", |engine, n| two_rows(engine, n, Labels::Unique, n)),
    ("two rows, built a field at a time", |engine, n| two_rows(engine, n, Labels::Unique, 1)),
    ("two rows with scoped labels", |engine, n| two_rows(engine, n, Labels::Scoped, 1)),
    ("selections from a known record", |engine, n| select(engine, n, Labels::Unique, true)),
    ("selections from an unknown record", |engine, n| select(engine, n, Labels::Unique, false)),
    ("selections with scoped labels", |engine, n| select(engine, n, Labels::Scoped, false)),
    ("constrained variables, merged in turn", |engine, n| merge(engine, n, |at| at - 1)),
    ("constrained variables, merged in pairs", |engine, n| merge(engine, n, |at| at & (at - 1))),
    ("nested lets under one predicate each", nested_lets),
];

/// Distinct labels, in an order that `stride` scrambles.
fn labels(n: usize, stride: usize) -> Vec<String> {
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by_key(|at| at.wrapping_mul(stride) % 1_000_003);
    order.into_iter().map(|at| format!("field{at}")).collect()
}

fn row(engine: &mut Engine, kind: Labels, labels: &[String], run: usize) -> Result<Type, Error> {
    labels.chunks(run).try_fold(engine.variable()?, |tail, labels| {
        let fields = labels.iter().map(|label| Ok((label.as_str(), engine.variable()?)));
        let fields = fields.collect::<Result<Vec<_>, Error>>()?;
        engine.row(kind, &fields, tail)
    })
}

fn two_rows(engine: &mut Engine, n: usize, kind: Labels, run: usize) -> Result<(), Error> {
    let one = row(engine, kind, &labels(n, 7919), run)?;
    let other = row(engine, kind, &labels(n + 1, 104_729), run)?;
    engine.unify(one, other)?;
    assert_eq!(engine.variables(one)?.len(), n + 2);
    Ok(())
}

/// `let a = r.a in let b = r.b in …`
fn select(engine: &mut Engine, n: usize, kind: Labels, is_known: bool) -> Result<(), Error> {
    let record = row(engine, kind, &labels(if is_known { n } else { 0 }, 1), n)?;
    for label in labels(n, 7919) {
        let scope = engine.enter()?;
        let (field, rest) = (engine.variable()?, engine.variable()?);
        let wanted = engine.row(kind, &[(&label, field)], rest)?;
        engine.unify(record, wanted)?;
        engine.generalize(scope, field)?;
    }
    assert_eq!(engine.variables(record)?.len(), n + 1);
    Ok(())
}

/// Joins each variable to its `partner`, last first, for a host that solves no predicate.
fn merge(engine: &mut Engine, n: usize, partner: fn(usize) -> usize) -> Result<(), Error> {
    let (number, mut variables) = (engine.declare("number", 1), Vec::new());
    for tag in 0..n as u64 {
        let variable = engine.variable()?;
        let predicate = engine.apply(number, &[variable])?;
        engine.constrain(predicate, tag)?;
        variables.push(variable);
    }
    for at in (1..n).rev() {
        engine.unify(variables[at], variables[partner(at)])?;
        while let Some(woken) = engine.next_woken() {
            engine.constrain(woken.ty, woken.tag)?;
        }
    }
    assert_eq!(engine.take_pending()?.len(), n);
    Ok(())
}

fn nested_lets(engine: &mut Engine, n: usize) -> Result<(), Error> {
    let (number, outer) = (engine.declare("number", 1), engine.variable()?);
    let mut scopes = Vec::new();
    for tag in 0..n as u64 {
        scopes.push(engine.enter()?);
        let predicate = engine.apply(number, &[outer])?;
        engine.constrain(predicate, tag)?;
    }
    scopes.into_iter().rev().try_for_each(|scope| engine.generalize(scope, outer).map(drop))?;
    assert_eq!(engine.take_pending()?.len(), n);
    Ok(())
}

#[test]
fn each_shape_takes_about_n_log_n_steps() {
    for (name, shape) in SHAPES {
        for n in [10_000usize, 100_000] {
            let (mut engine, mut budget) = (Engine::new(), milner_engine::Budget::default());
            budget.steps = 12 * n as u64 * u64::from(n.ilog2());
            engine.set_budget(budget);
            assert_eq!(shape(&mut engine, n), Ok(()), "{name}, at {n}");
        }
    }
}
