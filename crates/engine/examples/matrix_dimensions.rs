//! Infers the dimensions of the matrices in a formula. A matrix's type is `rows × columns`.
//!
//! Stacking two matrices adds their rows. That is a predicate, `sum(m, n, k)`, which waits in the
//! engine until two of its sizes are known, whichever they are.

use std::collections::BTreeMap;

use milner_engine::{Constructor, Engine, Error, Notation, Type, View, ty};

enum Formula {
    Matrix(char),
    Product(Box<Formula>, Box<Formula>),
    Sum(Box<Formula>, Box<Formula>),
    Square(Box<Formula>),
    /// One matrix above another.
    Stack(Box<Formula>, Box<Formula>),
}

struct Dimensions {
    engine: Engine,
    by: Constructor,
    sum: Constructor,
    matrices: BTreeMap<char, Type>,
}

type Checked<T> = Result<T, Box<dyn std::error::Error>>;

impl Dimensions {
    fn new() -> Result<Self, Error> {
        let mut engine = Engine::new();
        let (by, sum) = (engine.declare("×", 2), engine.declare("sum", 3));
        engine.set_notation(by, Notation::Infix)?;
        Ok(Self { engine, by, sum, matrices: BTreeMap::new() })
    }

    /// A known size is a constant with a number for its name.
    fn size(&mut self, size: i64) -> Result<Type, Error> {
        let (engine, name) = (&mut self.engine, size.to_string());
        let constant =
            engine.find_constructor(&name, 0).unwrap_or_else(|| engine.declare(&name, 0));
        engine.apply(constant, &[])
    }

    fn known(&self, size: Type) -> Option<i64> {
        let Ok(View::Apply(constant, _)) = self.engine.view(size) else { return None };
        self.engine.declaration(constant).ok()?.name.parse().ok()
    }

    /// Works out the third size of a sum from any two, or else lets the sum wait.
    fn solve(&mut self, sum: Type) -> Checked<()> {
        let View::Apply(_, sizes) = self.engine.view(sum)? else { unreachable!("it is a sum") };
        let sizes: Vec<_> = sizes.collect();
        let (third, value) = match [0, 1, 2].map(|at| self.known(sizes[at])) {
            [Some(m), Some(n), _] => (sizes[2], m + n),
            [Some(m), _, Some(k)] => (sizes[1], k - m),
            [_, Some(n), Some(k)] => (sizes[0], k - n),
            _ => return Ok(self.engine.constrain(sum, 0)?),
        };
        if value < 0 {
            return Err(format!("a matrix would have {value} rows").into());
        }
        let value = self.size(value)?;
        Ok(self.engine.unify(third, value)?)
    }

    /// Requires the formula to have so many rows and columns.
    fn require(&mut self, formula: &Formula, rows: Type, columns: Type) -> Checked<()> {
        match formula {
            Formula::Matrix(name) => {
                let by = self.by;
                let shape = ty!(self.engine, by(rows, columns))?;
                let known = *self.matrices.entry(*name).or_insert(shape);
                Ok(self.engine.unify_tagged(known, shape, u64::from(*name))?)
            }
            Formula::Product(left, right) => {
                let inner = self.engine.variable()?;
                self.require(left, rows, inner)?;
                self.require(right, inner, columns)
            }
            Formula::Sum(left, right) => {
                self.require(left, rows, columns)?;
                self.require(right, rows, columns)
            }
            Formula::Square(base) => {
                self.engine.unify(rows, columns)?;
                self.require(base, rows, columns)
            }
            Formula::Stack(top, bottom) => {
                let (sum, upper, lower) =
                    (self.sum, self.engine.variable()?, self.engine.variable()?);
                self.require(top, upper, columns)?;
                self.require(bottom, lower, columns)?;
                let sum = ty!(self.engine, sum(upper, lower, rows))?;
                self.solve(sum)
            }
        }
    }

    /// The shapes of the matrices, in the order of their names.
    fn infer(&mut self, formula: &Formula) -> Checked<Vec<String>> {
        let (rows, columns) = (self.engine.variable()?, self.engine.variable()?);
        self.require(formula, rows, columns)?;
        while let Some(woken) = self.engine.next_woken() {
            self.solve(woken.ty)?;
        }
        Ok(self.engine.print_all(&Vec::from_iter(self.matrices.values().copied()))?)
    }

    fn give(&mut self, name: char, rows: i64, columns: i64) -> Result<(), Error> {
        let shape = [self.size(rows)?, self.size(columns)?];
        self.matrices.insert(name, self.engine.apply(self.by, &shape)?);
        Ok(())
    }
}

fn main() -> Checked<()> {
    let product = |a, b| Formula::Product(Formula::Matrix(a).into(), Formula::Matrix(b).into());
    let sum = Formula::Sum(product('A', 'B').into(), product('C', 'D').into());
    let formula = Formula::Square(sum.into());

    let shapes = Dimensions::new()?.infer(&formula)?;
    println!("In (AB + CD)^2:");
    ('A'..).zip(&shapes).for_each(|(name, shape)| println!("  {name}: {shape}"));
    assert_eq!(shapes, ["'a × 'b", "'b × 'a", "'a × 'c", "'c × 'a"]);

    // If A and B are both 2 × 3, the error's tag names the matrix that does not fit.
    let mut given = Dimensions::new()?;
    given.give('A', 2, 3)?;
    given.give('B', 2, 3)?;
    let error = given.infer(&formula).expect_err("AB needs matching inner sizes");
    let error = *error.downcast::<Error>()?;
    let message = given.engine.describe(&error);
    println!("With A and B both 2 × 3, at B: {message}");
    assert!(matches!(error, Error::Mismatch(mismatch) if mismatch.tag == u64::from('B')));
    assert_eq!(message, "cannot unify 2 × 3 with 3 × 2: 2 clashes with 3");

    // The sum of the rows of A and B waits until C gives its total.
    let stack = Formula::Stack(Formula::Matrix('A').into(), Formula::Matrix('B').into());
    let formula = Formula::Sum(stack.into(), Formula::Matrix('C').into());
    let mut given = Dimensions::new()?;
    given.give('A', 2, 3)?;
    given.give('C', 7, 3)?;
    let shapes = given.infer(&formula)?;
    println!("In [A; B] + C, with A 2 × 3 and C 7 × 3, B is {}", shapes[1]);
    assert_eq!(shapes[1], "5 × 3");
    Ok(())
}

#[test]
fn answers_are_as_expected() -> Checked<()> {
    main()
}

#[test]
fn a_sum_is_solved_in_any_direction() -> Checked<()> {
    let stack = Formula::Stack(Formula::Matrix('A').into(), Formula::Matrix('B').into());
    let formula = Formula::Sum(stack.into(), Formula::Matrix('C').into());
    let infer = |rows: &[(char, i64)]| {
        let mut given = Dimensions::new()?;
        rows.iter().try_for_each(|&(name, rows)| given.give(name, rows, 1))?;
        given.infer(&formula)
    };
    for rows in [[('A', 4), ('B', 2)], [('A', 4), ('C', 6)], [('B', 2), ('C', 6)]] {
        assert_eq!(infer(&rows)?, ["4 × 1", "2 × 1", "6 × 1"]);
    }
    assert!(infer(&[('A', 4), ('B', 2), ('C', 7)]).is_err());
    assert!(infer(&[('A', 4), ('C', 3)]).is_err());
    Ok(())
}
