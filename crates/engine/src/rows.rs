//! Rows: the fields of extensible records, variants and effects.

use milner_unify::{Labels, MOST_NUMBERED};

use crate::{Constructor, Engine, Error, Limit, Notation, Type};

impl Engine {
    /// The row with no field, which closes a row that ends in it.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let empty = engine.empty_row();
    /// assert_eq!(engine.print(empty)?, "()");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn empty_row(&mut self) -> Type {
        let empty = self.graph.empty_row();
        self.stamp(empty)
    }

    /// The row with these fields, in any order, and then those of `tail`: a variable for an open
    /// row, [`Engine::empty_row`] for a closed one, or another row.
    ///
    /// With [`Labels::Unique`], a label that comes twice is a [`Conflict::Repeated`](crate::Conflict),
    /// now or whenever the tail would come to have it. Unifying rows costs about log n for each
    /// field of the narrower, so to select a field, unify with a row of just that one. An engine
    /// holds up to four million distinct labels, and never frees one.
    ///
    /// ```
    /// # use milner_engine::{Engine, Labels};
    /// # let mut engine = Engine::new();
    /// let (int, bool, empty) = (engine.constant("int"), engine.constant("bool"), engine.empty_row());
    /// let point = engine.row(Labels::Unique, &[("y", bool), ("x", int)], empty)?;
    /// let (field, rest) = (engine.variable()?, engine.variable()?);
    /// let wanted = engine.row(Labels::Unique, &[("x", field)], rest)?;
    /// engine.unify(point, wanted)?;
    /// assert_eq!(engine.print_all(&[field, rest])?, ["int", "(y : bool)"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn row(
        &mut self,
        labels: Labels,
        fields: &[(&str, Type)],
        tail: Type,
    ) -> Result<Type, Error> {
        let (raw_tail, mut numbered) = (self.usable(tail)?, Vec::with_capacity(fields.len()));
        for &(label, ty) in fields {
            let ty = self.usable(ty)?;
            let label = self.names.intern(label);
            numbered.push(
                (label <= MOST_NUMBERED)
                    .then_some((label, ty))
                    .ok_or(Error::Limit(Limit::Nodes))?,
            );
        }
        let row = self.making(tail, |graph| graph.row(labels, &numbered, raw_tail))?;
        Ok(self.stamp(row))
    }

    /// Declares a constructor of one row, such as that of records. If the notation is one around
    /// a row, the parser reads it as this constructor, on a row with such labels.
    ///
    /// ```
    /// # use milner_engine::{Engine, Labels, Notation};
    /// # let mut engine = Engine::new();
    /// engine.declare_rows("record", Notation::Braces, Labels::Scoped);
    /// let ty = engine.parse("{y : 'a, x : 'b, y : 'c | 'r} -> {'r}")?;
    /// assert_eq!(engine.print(ty)?, "{x : 'a, y : 'b, y : 'c | 'd} -> {'d}");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn declare_rows(&mut self, name: &str, notation: Notation, labels: Labels) -> Constructor {
        let constructor = self.declare(name, 1);
        self.constructors.set_rows(constructor, notation, labels);
        constructor
    }
}
