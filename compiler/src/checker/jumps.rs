//! Jumps and their targets: `goto` and labels, `switch` and `case`, `break`, `continue`, `return`.
//!
//! A jump can pass over a declaration. Such variables are collected here, so that they still
//! start at zero.

use foldhash::HashMap;

use super::table::DeclarationId;
use super::typed::{Cases, StmtKind, TargetId};
use super::{Checked, Checker, Rejected};
use crate::arithmetic::Type;
use crate::diagnostics::{Code, Diagnostic, spelling};
use crate::ids::{Id, IdVec, define_id};
use crate::parser::ast::{self, Identifier, Name};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Jumps {
    pub(super) open_loops: usize,
    switches: Vec<Switch>,
    /// How many targets the program has so far.
    targets: usize,
    function: Option<InFunction>,
    /// The locals in scope, in ascending order.
    locals: Vec<DeclarationId>,
}

struct Switch {
    cases: Cases,
    /// Where each value stands; `None` is `default`.
    seen: HashMap<Option<i32>, Span>,
    /// Locals before this one can't be jumped over, or are known to be.
    settled: DeclarationId,
}

struct InFunction {
    result: Checked<Option<Type>>,
    result_span: Span,
    labels: IdVec<LabelId, Label>,
    by_name: HashMap<Name, LabelId>,
    skipped: Vec<DeclarationId>,
    settled: DeclarationId,
}

define_id!(LabelId);

struct Label {
    name: Name,
    target: TargetId,
    definition: Option<Span>,
    first_use: Option<Span>,
}

impl Jumps {
    pub(super) fn enter_function(
        &mut self,
        result: Checked<Option<Type>>,
        result_span: Span,
        settled: DeclarationId,
    ) {
        let (labels, by_name, skipped) = Default::default();
        self.function = Some(InFunction { result, result_span, labels, by_name, skipped, settled });
    }

    pub(super) fn enter_switch(&mut self, settled: DeclarationId) {
        self.switches.push(Switch { cases: Cases::default(), seen: HashMap::default(), settled });
    }

    pub(super) fn leave_switch(&mut self) -> Cases {
        self.switches.pop().map(|switch| switch.cases).unwrap_or_default()
    }

    pub(super) fn note_local(&mut self, variable: DeclarationId, depth: usize) {
        self.locals.push(variable);
        // Nothing can pass over a declaration of the outermost block that comes before all labels and `goto`s.
        if let Some(function) =
            self.function.as_mut().filter(|function| depth == 1 && function.by_name.is_empty())
        {
            function.settled = DeclarationId::new(variable.index() + 1);
        }
    }

    pub(super) fn forget_locals_from(&mut self, first: DeclarationId) {
        self.locals.truncate(self.locals.partition_point(|&local| local < first));
    }

    fn label_named(&mut self, name: Name) -> Option<&mut Label> {
        let function = self.function.as_mut()?;
        let id = *function.by_name.entry(name).or_insert_with(|| {
            function.labels.push(Label {
                name,
                target: new_target(&mut self.targets),
                definition: None,
                first_use: None,
            })
        });
        Some(&mut function.labels[id])
    }
}

fn new_target(count: &mut usize) -> TargetId {
    *count += 1;
    TargetId::new(*count - 1)
}

/// At a jump's target: the `locals` from `settled` on may have been passed over.
fn note_skipped(
    locals: &[DeclarationId],
    settled: &mut DeclarationId,
    skipped: &mut Vec<DeclarationId>,
) {
    let unsettled = &locals[locals.partition_point(|local| local < settled)..];
    skipped.extend(unsettled);
    if let Some(last) = unsettled.last() {
        *settled = DeclarationId::new(last.index() + 1);
    }
}

impl Checker<'_> {
    pub(super) fn label(
        &mut self,
        tree: &ast::Tree,
        label: &ast::Label,
    ) -> Checked<(TargetId, Span)> {
        match *label {
            ast::Label::Named(identifier) => Ok((self.named_label(identifier)?, identifier.span)),
            ast::Label::Default(span) => Ok((self.case(None, span)?, span)),
            ast::Label::Case(value, span) => {
                let value = self.integer_constant(tree, value, "the value of a `case`")?;
                Ok((self.case(Some(value), span)?, span))
            }
        }
    }

    fn named_label(&mut self, Identifier { name, span }: Identifier) -> Checked<TargetId> {
        if let Some(function) = &mut self.jumps.function {
            note_skipped(&self.jumps.locals, &mut function.settled, &mut function.skipped);
        }
        let Some(label) = self.jumps.label_named(name) else {
            return Err(self.jump_at_top_level(name, span, "a label"));
        };
        let (target, first) = (label.target, *label.definition.get_or_insert(span));
        if first == span {
            return Ok(target);
        }
        Err(self.reject(
            Diagnostic::new(
                Code::DuplicateLabel,
                span,
                format!("the label `{}` is defined twice", self.text(span)),
            )
            .label("defined again here")
            .related(first, "first defined here")
            .help("labels are visible in their whole function: rename one"),
        ))
    }

    fn case(&mut self, value: Option<i32>, span: Span) -> Checked<TargetId> {
        let Some(switch) = self.jumps.switches.last_mut() else {
            return Err(self.misplaced(
                span,
                if value.is_some() { "`case`" } else { "`default`" },
                "a `switch`",
            ));
        };
        let first = *switch.seen.entry(value).or_insert(span);
        if first != span {
            let label = value.map_or(String::from("default"), |value| format!("case {value}"));
            return Err(self.reject(
                Diagnostic::new(
                    Code::DuplicateLabel,
                    span,
                    format!("duplicate `{label}` in this `switch`"),
                )
                .label("here it is again")
                .related(first, "first used here")
                .help("remove one of the two, or change its value"),
            ));
        }
        let target = new_target(&mut self.jumps.targets);
        match value {
            Some(value) => switch.cases.values.push((value, target)),
            None => switch.cases.default = Some(target),
        }
        note_skipped(&self.jumps.locals, &mut switch.settled, &mut switch.cases.skipped);
        Ok(target)
    }

    pub(super) fn break_statement(&mut self, span: Span) -> Checked<StmtKind> {
        if self.jumps.open_loops == 0 && self.jumps.switches.is_empty() {
            return Err(self.misplaced(span, "`break`", "a loop or a `switch`"));
        }
        Ok(StmtKind::Break)
    }

    pub(super) fn continue_statement(&mut self, span: Span) -> Checked<StmtKind> {
        if self.jumps.open_loops == 0 {
            return Err(self.misplaced(span, "`continue`", "a loop"));
        }
        Ok(StmtKind::Continue)
    }

    pub(super) fn goto_statement(
        &mut self,
        identifier: Identifier,
        span: Span,
    ) -> Checked<StmtKind> {
        let Some(label) = self.jumps.label_named(identifier.name) else {
            return Err(self.jump_at_top_level(identifier.name, span, "`goto`"));
        };
        label.first_use.get_or_insert(identifier.span);
        Ok(StmtKind::Goto(label.target))
    }

    pub(super) fn return_statement(
        &mut self,
        tree: &ast::Tree,
        value: Option<ast::Expression>,
        span: Span,
    ) -> Checked<StmtKind> {
        let Some(InFunction { result, result_span, .. }) = self.jumps.function else {
            return Err(self.misplaced(span, "`return`", "a function"));
        };
        let value = value.map(|value| self.expression(tree, value));
        let (message, help) = match (result?, value) {
            (None, None) => return Ok(StmtKind::Return(None)),
            (Some(ty), Some(value)) => {
                let value = self.scalar(value)?;
                return Ok(StmtKind::Return(Some(self.convert_as_assigned(value, ty))));
            }
            (None, Some(_)) => (
                "a `void` function can't return a value",
                "write `return;`, or change the function's type",
            ),
            (Some(_), None) => {
                ("this function must return a value", "add the value, or make the function `void`")
            }
        };
        let diagnostic = Diagnostic::new(Code::BadReturn, span, message).label("in this `return`");
        Err(self
            .reject(diagnostic.related(result_span, "the result type is declared here").help(help)))
    }

    /// Reports the labels that are missing, and returns the locals that a `goto` may pass over.
    pub(super) fn leave_function(&mut self) -> Vec<DeclarationId> {
        self.jumps.locals.clear();
        let Some(function) = self.jumps.function.take() else { return Vec::new() };
        for label in function.labels.iter() {
            match (label.definition, label.first_use) {
                (None, Some(span)) if !self.names.slot(label.name).is_excused => {
                    self.unknown_label(span, &function)
                }
                (Some(span), None) if spelling::closest(self.text(span), ["default"]).is_some() => {
                    self.diagnostics.push(
                        Diagnostic::new(
                            Code::MisspeltDefault,
                            span,
                            format!("no `goto` uses the label `{}`", self.text(span)),
                        )
                        .label("this is an ordinary label")
                        .help("did you mean `default`?"),
                    )
                }
                _ => {}
            }
        }
        function.skipped
    }

    fn unknown_label(&mut self, span: Span, function: &InFunction) {
        let name = self.text(span);
        let defined =
            function.labels.iter().filter_map(|label| label.definition).map(|span| self.text(span));
        let meant =
            if self.diagnostics.is_full() { None } else { spelling::closest(name, defined) };
        let help = meant
            .map_or(format!("write `{name}:` before a statement of this function"), |meant| {
                format!("did you mean `{meant}`?")
            });
        self.reject(
            Diagnostic::new(
                Code::UnknownLabel,
                span,
                format!("this function has no label `{name}`"),
            )
            .label("the label is undefined")
            .help(help),
        );
    }

    /// A label and the `goto`s to it are one mistake.
    fn jump_at_top_level(&mut self, label: Name, span: Span, what: &str) -> Rejected {
        let is_reported = std::mem::replace(&mut self.names.slot(label).is_excused, true);
        if is_reported { Rejected } else { self.misplaced(span, what, "a function") }
    }

    fn misplaced(&mut self, span: Span, what: &str, home: &str) -> Rejected {
        self.reject(
            Diagnostic::new(Code::Misplaced, span, format!("{what} outside {home}"))
                .label(format!("this belongs inside {home}"))
                .help("move it there, or look for a `}` or `;` that ends it too early"),
        )
    }
}
