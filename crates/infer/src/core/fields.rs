//! Records: choosing their fields, making them, reading them, and matching them.

use milner_ast::{
    self as syntax, Ast, Expr, ExprId, ExprKind, Id, Maybe, Name, Path, PatternId, Span, Spanned,
};
use milner_unify::{Constructor, Shape, Type};
use smallvec::SmallVec;

use super::Role;
use super::pattern::Mode;
use super::recursion::Note;
use crate::Checker;
use crate::environment::{Entry, Namespace};
use crate::error::{Checked, Stop, listed};
use crate::types::{Field, Kind, Run};

/// Each written field's index in `Types::fields` and its position in the text, in the order of
/// the declaration.
type Chosen = SmallVec<[(u32, u32); 4]>;

impl Checker {
    fn fields_of(&mut self, record: Constructor) -> Checked<Run> {
        Ok(if let Kind::Record(run) = self.kind(record)? { run } else { Run::default() })
    }

    /// The head of a type, if it is a record.
    fn record_head(&mut self, ty: Option<Type>) -> Checked<Option<Constructor>> {
        let head = self.expected_head(ty)?;
        Ok(head.filter(|&head| matches!(self.types[head].kind, Kind::Record(_))))
    }

    /// The fields that were written, all of one record.
    #[inline(never)]
    fn choose_fields<T>(
        &mut self,
        ast: &Ast,
        written: &[syntax::Field<T>],
        head: Option<Constructor>,
        is_complete: bool,
    ) -> Checked<Chosen> {
        // One module in front of any field serves them all.
        let module = written.iter().find_map(|field| field.name.module.get());
        let name_of = |field: &syntax::Field<T>| Name {
            module: field.name.module.get().or(module).into(),
            ..field.name
        };
        let first = match head {
            None if written.len() > 1 || is_complete => {
                self.choose_by_names(ast, written, module, is_complete)?
            }
            _ => None,
        };
        let first = match first {
            Some(first) => first,
            None => self.choose_member(
                ast,
                Namespace::Field,
                name_of(&written[0]),
                written[0].span,
                head,
            )?,
        };
        let record = self.types.fields[first as usize].record;
        let (run, result) = (self.fields_of(record)?, self.types.fields[first as usize].result);
        let canonical = self.expected_head(Some(result))?;
        let mut chosen = Chosen::new();
        for (position, field) in (0..).zip(written) {
            // With no expected type, even the later fields must be in scope.
            let name = name_of(field);
            if head.is_none() || name.module.get().is_some() {
                self.lookup(ast, Namespace::Field, name, field.span)?;
            }
            // A field of another module chooses its record by itself.
            let mut wanted = canonical;
            if let (None, Some(own), Some(first)) = (head, field.name.module.get(), module)
                && self.module_path(ast, own)? != self.module_path(ast, first)?
                && let Some(index) = self.choose_by_names(ast, written, Some(own), is_complete)?
            {
                wanted = self.expected_head(Some(self.types.fields[index as usize].result))?;
            }
            let index = self.choose_member(ast, Namespace::Field, name, field.span, wanted)?;
            let owner = self.types.fields[index as usize].record;
            let at = self.types.member_position(record, name.symbol);
            match (at, canonical) {
                (Some(at), Some(canonical)) if self.is_same_type(owner, canonical)? => {
                    chosen.push((run.start + at, position));
                }
                _ => {
                    let message =
                        "the field `{}` belongs to another record type than those before it";
                    return Err(self.invalid_name(field.span, message, name.symbol));
                }
            }
        }
        chosen.sort_unstable();
        if let Some(pair) = chosen.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let field = &written[pair[1].1 as usize];
            return Err(self.invalid_name(
                field.span,
                "the field `{}` is given more than once",
                field.name.symbol,
            ));
        }
        Ok(chosen)
    }

    /// A field of the latest record in scope, or in `module`, that has all the written ones and, if the record
    /// is to be complete, no other.
    fn choose_by_names<T>(
        &mut self,
        ast: &Ast,
        written: &[syntax::Field<T>],
        module: Option<Id<Path>>,
        is_complete: bool,
    ) -> Checked<Option<u32>> {
        let name_of = |field: &syntax::Field<T>| Name { module: module.into(), ..field.name };
        let fits = |checker: &mut Self, index: u32, exactly: bool| {
            let record = checker.types.fields[index as usize].record;
            let count = checker.fields_of(record)?.len();
            let mut has = |field: &syntax::Field<T>| {
                checker.types.member_position(record, field.name.symbol).is_some()
            };
            Ok(count >= written.len()
                && (!exactly || count == written.len())
                && written.iter().all(&mut has))
        };
        // A record that is the latest for any one of the names is later than all others that fit.
        let mut tried = None;
        for field in written {
            if let Entry::Member(index) = self.try_lookup(ast, Namespace::Field, name_of(field))? {
                let record = Some(self.types.fields[index as usize].record);
                if std::mem::replace(&mut tried, record) != record
                    && fits(self, index, is_complete)?
                {
                    return Ok(Some(index));
                }
            }
        }
        for exactly in [is_complete, false] {
            let mut wanted = |checker: &mut Self, index| fits(checker, index, exactly);
            if let Some(index) =
                self.find_member(ast, Namespace::Field, name_of(&written[0]), &mut wanted)?
            {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The type of an expression that a field is taken from, which may be an inline record.
    pub(super) fn record_operand(&mut self, ast: &Ast, id: ExprId) -> Checked<Type> {
        let ExprKind::Var(name) = ast[id].kind else { return self.infer(ast, id) };
        let scheme = self.value(ast, name, ast[id].span)?.0;
        let ty = self.instantiate_and_record(id, scheme)?;
        self.record_expression(id, ty);
        Ok(ty)
    }

    /// The field of `record.name`, with its record's arguments on `slots` from the given base.
    #[inline(always)]
    fn access(&mut self, ast: &Ast, record: ExprId, name: Spanned<Name>) -> Checked<(u32, usize)> {
        let ty = self.record_operand(ast, record)?;
        self.access_type(ast, ty, ast[record].span, name)
    }

    #[inline(never)]
    fn access_type(
        &mut self,
        ast: &Ast,
        ty: Type,
        span: Span,
        name: Spanned<Name>,
    ) -> Checked<(u32, usize)> {
        let head = self.record_head(Some(ty))?;
        let index = self.choose_member(ast, Namespace::Field, name.kind, name.span, head)?;
        let field = self.types.fields[index as usize];
        let base = self.push_slots(self.types[field.record].arity())?;
        self.unify_instance(field.result, base, ty, span, Role::Argument)?;
        Ok((index, base))
    }

    #[inline(never)]
    pub(super) fn get_field(
        &mut self,
        ast: &Ast,
        record: ExprId,
        name: Spanned<Name>,
    ) -> Checked<Type> {
        let (index, base) = self.access(ast, record, name)?;
        let field = self.types.fields[index as usize];
        self.push_slots(field.quantified)?;
        let ty = self.instance(field.ty, base);
        self.slots.truncate(base);
        Ok(ty)
    }

    #[inline(never)]
    pub(super) fn set_field(
        &mut self,
        ast: &Ast,
        record: ExprId,
        name: Spanned<Name>,
        value: ExprId,
    ) -> Checked {
        let (index, base) = self.access(ast, record, name)?;
        let field = self.types.fields[index as usize];
        if self.types[field.record].private {
            return Err(self.invalid_name(
                name.span,
                "the field `{}` of a private record cannot be assigned",
                field.name,
            ));
        }
        if !field.mutable {
            return Err(self.invalid_name(name.span, "the field `{}` is not mutable", field.name));
        }
        self.field_value(ast, value, &field, base)?;
        self.slots.truncate(base);
        self.expansive = true;
        Ok(())
    }

    #[inline(always)]
    fn field_value(&mut self, ast: &Ast, value: ExprId, field: &Field, base: usize) -> Checked {
        match field.quantified {
            0 => self.template_argument(ast, value, field.ty, base),
            _ => self.polymorphic_field_value(ast, value, field, base),
        }
    }

    /// Gives each of the record's arguments, which are the last slots, a type.
    pub(super) fn fill_slots(&mut self, base: usize) {
        for slot in &mut self.slots[base..] {
            slot.get_or_insert_with(|| self.graph.variable());
        }
    }

    #[inline(never)]
    pub(super) fn record(
        &mut self,
        ast: &Ast,
        id: ExprId,
        source: Maybe<Expr>,
        written: &[syntax::Field<ExprId>],
        expected: Option<Type>,
    ) -> Checked<Type> {
        let source = match source.get() {
            Some(source) => Some((self.record_operand(ast, source)?, ast[source].span)),
            None => None,
        };
        let (chosen, base) = self.record_frame(ast, id, source, written, expected)?;
        let Field { record, result, .. } = self.types.fields[chosen[0].0 as usize];
        for &(index, position) in &chosen {
            let field = self.types.fields[index as usize];
            self.field_value(ast, written[position as usize].value, &field, base)?;
            self.expansive |= field.mutable;
        }
        // The values come first: where a `;` is missing, one of them swallows the next field.
        let run = self.fields_of(record)?;
        if source.is_none() && chosen.len() < run.len() {
            return Err(self.missing_fields(run, &chosen, ast[id].span));
        }
        let ty = expected.unwrap_or_else(|| self.instance(result, base));
        self.slots.truncate(base);
        Ok(ty)
    }

    #[cold]
    fn missing_fields(&mut self, run: Run, chosen: &Chosen, span: Span) -> Stop {
        let is_missing = |index: &u32| chosen.binary_search_by_key(index, |field| field.0).is_err();
        let missing: Vec<u32> = (run.start..).take(run.len()).filter(is_missing).collect();
        let name =
            |&index: &u32| format!("`{}`", self.text(self.types.fields[index as usize].name));
        let noun = if missing.len() == 1 { "field" } else { "fields" };
        let message = format!("this record lacks the {noun} {}", listed(missing.iter().map(name)));
        self.invalid(span, &message)
    }

    /// All of a record expression but its fields' values.
    #[inline(never)]
    fn record_frame(
        &mut self,
        ast: &Ast,
        id: ExprId,
        source: Option<(Type, Span)>,
        written: &[syntax::Field<ExprId>],
        expected: Option<Type>,
    ) -> Checked<(Chosen, usize)> {
        let span = ast[id].span;
        let wanted = self.record_head(expected)?;
        let head =
            if wanted.is_some() { wanted } else { self.record_head(source.map(|(ty, _)| ty))? };
        let chosen = self.choose_fields(ast, written, head, source.is_none())?;
        let Field { record, result, .. } = self.types.fields[chosen[0].0 as usize];
        let info = self.types[record];
        if info.private {
            return Err(self.private_construction(record, span));
        }
        if info.form == crate::types::Form::InlineRecord && wanted != Some(record) {
            return Err(self.inline_record_escapes(span));
        }
        let base = self.push_slots(info.arity())?;
        if let Some((ty, span)) = source {
            self.unify_instance(result, base, ty, span, Role::Argument)?;
            self.free_parameters(record, chosen.iter().map(|&(index, _)| index), base)?;
        }
        if let Some(expected) = expected {
            self.unify_instance(result, base, expected, span, Role::Expression)?;
        }
        if info.unboxed || info.all_floats {
            self.notes.add(id, if info.unboxed { Note::Unboxed } else { Note::Floats });
        }
        Ok((chosen, base))
    }

    /// Empties the slot of each parameter that only the `replaced` fields mention: the new
    /// record may have another type there.
    fn free_parameters(
        &mut self,
        record: Constructor,
        replaced: impl Iterator<Item = u32>,
        base: usize,
    ) -> Checked {
        let arity = self.types[record].arity();
        if arity == 0 {
            return Ok(());
        }
        if !self.types.parameter_uses.contains_key(&record) {
            let run = self.fields_of(record)?;
            let uses = self.count_parameter_uses(arity, run.start..run.end)?;
            self.types.parameter_uses.insert(record, uses.into_vec().into());
        }
        let uses = self.count_parameter_uses(arity, replaced)?;
        for (number, total) in self.types.parameter_uses[&record].iter().enumerate() {
            if uses[number] == *total {
                self.slots[base + number] = None;
            }
        }
        Ok(())
    }

    fn count_parameter_uses(
        &mut self,
        arity: u32,
        fields: impl Iterator<Item = u32>,
    ) -> Checked<SmallVec<[u32; 4]>> {
        let mut uses = smallvec::smallvec![0; arity as usize];
        let mut pending = SmallVec::<[Type; 8]>::new();
        for index in fields {
            pending.push(self.types.fields[index as usize].ty);
            let visit = self.graph.start_visit();
            while let Some(ty) = pending.pop() {
                if !ty.is_template() || !self.graph.first_visit(visit, ty) {
                    continue;
                }
                self.spend(1)?;
                match self.graph.shape(ty) {
                    Shape::Parameter(number) if number < arity => uses[number as usize] += 1,
                    Shape::Apply(head) => {
                        let arguments = (0..).zip(self.graph.arguments(ty));
                        pending.extend(
                            arguments
                                .filter(|&(at, _)| self.graph.uses_argument(head, at))
                                .map(|a| a.1),
                        );
                    }
                    _ => {}
                }
            }
        }
        Ok(uses)
    }

    #[inline(never)]
    pub(super) fn record_pattern(
        &mut self,
        ast: &Ast,
        written: &[syntax::Field<PatternId>],
        span: Span,
        expected: Type,
        mode: Mode,
    ) -> Checked<Type> {
        let head = self.record_head(Some(expected))?;
        let chosen = self.choose_fields(ast, written, head, false)?;
        let Field { record, result, .. } = self.types.fields[chosen[0].0 as usize];
        let base = self.push_slots(self.types[record].arity())?;
        self.unify_instance(result, base, expected, span, Role::Pattern)?;
        self.fill_slots(base);
        let rebuilds = mode.rebuilds && !self.types[record].private;
        let mut refined = Vec::new();
        for &(index, position) in &chosen {
            let (field, pattern) =
                (self.types.fields[index as usize], written[position as usize].value);
            if field.quantified > 0 {
                self.in_pattern_scope(|checker| {
                    let own = checker.push_slots(field.quantified)?;
                    let ty = checker.instance(field.ty, base);
                    checker.slots.truncate(own);
                    checker.pattern(ast, pattern, ty, Mode::PLAIN)
                })?;
                continue;
            }
            let (ty, rebuilds) = (self.instance(field.ty, base), rebuilds && !field.mutable);
            let ty = self.pattern(ast, pattern, ty, Mode::part(rebuilds))?;
            if rebuilds {
                refined.push((index, ty));
            }
        }
        let ty = if rebuilds {
            self.rebuild_record(record, result, &refined, base, span)?
        } else {
            expected
        };
        self.slots.truncate(base);
        Ok(ty)
    }

    #[inline(never)]
    fn rebuild_record(
        &mut self,
        record: Constructor,
        result: Type,
        refined: &[(u32, Type)],
        base: usize,
        span: Span,
    ) -> Checked<Type> {
        self.free_parameters(record, refined.iter().map(|&(index, _)| index), base)?;
        self.in_pattern_scope(|checker| {
            for &(index, ty) in refined {
                checker.unify_instance(
                    checker.types.fields[index as usize].ty,
                    base,
                    ty,
                    span,
                    Role::Pattern,
                )?;
            }
            Ok(checker.instance(result, base))
        })
    }
}
