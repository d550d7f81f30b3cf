//! Infers the dimensions of the matrices in a formula. A matrix's type is `rows × columns`.

use std::collections::BTreeMap;

use milner_engine::{Constructor, Engine, Error, Notation, Type, ty};

enum Formula {
    Matrix(char),
    Product(Box<Formula>, Box<Formula>),
    Sum(Box<Formula>, Box<Formula>),
    Square(Box<Formula>),
}

struct Dimensions {
    engine: Engine,
    by: Constructor,
    matrices: BTreeMap<char, Type>,
}

impl Dimensions {
    fn new() -> Result<Self, Error> {
        let mut engine = Engine::new();
        let by = engine.declare("×", 2);
        engine.set_notation(by, Notation::Infix)?;
        Ok(Self { engine, by, matrices: BTreeMap::new() })
    }

    /// Requires the formula to have so many rows and columns.
    fn require(&mut self, formula: &Formula, rows: Type, columns: Type) -> Result<(), Error> {
        match formula {
            Formula::Matrix(name) => {
                let by = self.by;
                let shape = ty!(self.engine, by(rows, columns))?;
                let known = *self.matrices.entry(*name).or_insert(shape);
                self.engine.unify_tagged(known, shape, u64::from(*name))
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
        }
    }

    /// The shapes of the matrices, in the order of their names.
    fn infer(&mut self, formula: &Formula) -> Result<Vec<String>, Error> {
        let (rows, columns) = (self.engine.variable()?, self.engine.variable()?);
        self.require(formula, rows, columns)?;
        self.engine.print_all(&Vec::from_iter(self.matrices.values().copied()))
    }
}

fn main() -> Result<(), Error> {
    let product = |a, b| Formula::Product(Formula::Matrix(a).into(), Formula::Matrix(b).into());
    let sum = Formula::Sum(product('A', 'B').into(), product('C', 'D').into());
    let formula = Formula::Square(sum.into());

    let shapes = Dimensions::new()?.infer(&formula)?;
    println!("In (AB + CD)^2:");
    ('A'..).zip(&shapes).for_each(|(name, shape)| println!("  {name}: {shape}"));
    assert_eq!(shapes, ["'a × 'b", "'b × 'a", "'a × 'c", "'c × 'a"]);

    // If A and B are both 2 × 3, the error's tag names the matrix that does not fit.
    let mut given = Dimensions::new()?;
    let (by, two, three) = (given.by, given.engine.constant("2"), given.engine.constant("3"));
    let shape = ty!(given.engine, by(two, three))?;
    given.matrices.extend([('A', shape), ('B', shape)]);
    let error = given.infer(&formula).expect_err("AB needs matching inner sizes");
    let message = given.engine.describe(&error);
    println!("With A and B both 2 × 3, at B: {message}");
    assert!(matches!(error, Error::Mismatch(mismatch) if mismatch.tag == u64::from('B')));
    assert_eq!(message, "cannot unify 2 × 3 with 3 × 2: 2 clashes with 3");
    Ok(())
}

#[test]
fn answers_are_as_expected() -> Result<(), Error> {
    main()
}
