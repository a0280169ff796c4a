//! Declaring and using names, and what to say of one that is unknown, taken or unused.

use super::scopes::Entity;
use super::table::{Builtin, Callee, DeclarationId, FunctionId, Storage};
use super::{Checked, Checker, Rejected, library};
use crate::arithmetic::Value;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, spelling};
use crate::parser::ast::Identifier;
use crate::source::Span;

/// Keywords that parse as a name when misspelt, as in `brake;` and `x = ture;`.
const KEYWORDS_LIKE_NAMES: [&str; 7] =
    ["true", "false", "break", "continue", "return", "while", "switch"];

/// What is known of a name, whatever the scope.
#[derive(Clone, Copy, Default)]
pub(super) struct NameState {
    /// Its declaration may have been lost to a syntax error.
    pub(super) is_excused: bool,
    /// The function or top-level variable of this name. All its declarations must agree.
    pub(super) external: Option<Entity>,
    latest_declaration: Option<Span>,
    /// The function, or the top level, in which it was last reported as undeclared.
    reported_in: Option<Option<FunctionId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub(super) is_used: bool,
    /// The value of a `const int` with a constant initializer.
    pub(super) constant: Option<Value>,
}

impl Checker<'_> {
    /// Binds a name in the innermost scope, which must not have it yet.
    pub(super) fn declare(&mut self, identifier: Identifier, mut entity: Entity) {
        if let Some(first) = self.scopes.look_up_here(identifier.name) {
            match (first.entity, entity) {
                (Entity::Error, _) | (_, Entity::Error) => {}
                // A function may be declared again and again.
                (Entity::Function(_), Entity::Function(_)) => return,
                (Entity::Variable(_), Entity::Variable(_)) => {
                    self.report_declared_twice(identifier.span, first.span);
                }
                // A later use may mean the variable or the function.
                _ => {
                    self.report_declared_twice(identifier.span, first.span);
                    entity = Entity::Error;
                }
            }
        }
        self.scopes.bind(identifier, entity);
        self.names.slot(identifier.name).latest_declaration = Some(identifier.span);
    }

    pub(super) fn report_declared_twice(&mut self, second: Span, first: Span) {
        let name = self.text(second);
        self.reject(
            Diagnostic::new(Code::DeclaredTwice, second, format!("`{name}` is declared twice"))
                .label("declared again here")
                .related(first, "first declared here")
                .help("choose another name; to assign to a variable, leave out the type"),
        );
    }

    #[inline(always)]
    pub(super) fn resolve(&mut self, identifier: Identifier) -> Checked<Entity> {
        match self.scopes.look_up(identifier.name) {
            Some(binding) => Ok(binding.entity),
            None => self.resolve_undeclared(identifier),
        }
    }

    #[cold]
    fn resolve_undeclared(&mut self, identifier: Identifier) -> Checked<Entity> {
        if let Some(builtin) = self.builtin_named(identifier) {
            return Ok(Entity::Function(Callee::Builtin(builtin)));
        }
        let is_of_library = |shown: &Diagnostic| shown.code == Code::LibraryFunction;
        if library::is_accessory(self.text(identifier.span))
            && self.diagnostics.shown().iter().any(is_of_library)
        {
            return Err(Rejected);
        }
        let state = self.names.slot(identifier.name);
        if state.is_excused || state.reported_in.replace(self.function) == Some(self.function) {
            return Err(Rejected);
        }
        let earlier = state.latest_declaration;
        let diagnostic = self.undeclared(identifier.span, earlier);
        Err(self.reject(diagnostic))
    }

    pub(super) fn builtin_named(&self, identifier: Identifier) -> Option<Builtin> {
        Builtin::ALL.into_iter().find(|builtin| builtin.name() == self.text(identifier.span))
    }

    fn undeclared(&self, span: Span, earlier: Option<Span>) -> Diagnostic {
        let name = self.text(span);
        let is_called = self.text[span.end as usize..].trim_start().starts_with('(');
        let refuse = if is_called { library::refuse_function } else { library::refuse_value };
        if let Some(refusal) = refuse(name, span).filter(|_| earlier.is_none()) {
            return refusal;
        }
        let mut diagnostic =
            Diagnostic::new(Code::Undeclared, span, format!("`{name}` is not declared"))
                .label("no declaration of this name is visible here");
        if let Some(earlier) = earlier {
            diagnostic = diagnostic.related(earlier, "this one ends with its own block");
        }
        if self.diagnostics.is_full() {
            return diagnostic;
        }
        let visible = self.scopes.visible().map(|binding| self.text(binding.span));
        let known = visible.chain(Builtin::ALL.map(Builtin::name)).chain(KEYWORDS_LIKE_NAMES);
        diagnostic.help(match (earlier, spelling::closest(name, known)) {
            (_, Some(meant)) => format!("did you mean `{meant}`?"),
            (Some(_), None) => String::from("declare it in a block that holds this use too"),
            (None, None) if is_called => {
                String::from("define the function above its first call, or put a prototype there")
            }
            (None, None) => format!("declare it before its first use, as in `int {name};`"),
        })
    }

    pub(super) fn unused_variables(&self) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        let is_unused = |id: DeclarationId| !self.usage[id].is_used;
        for (_, variable) in self.table.variables.enumerate().filter(|&(id, _)| is_unused(id)) {
            if variable.storage != Storage::Parameter && !variable.name.starts_with('_') {
                warnings.push(
                    Diagnostic::new(
                        Code::UnusedVariable,
                        variable.span,
                        format!("unused variable `{}`", variable.name),
                    )
                    .label("declared here, and never used")
                    .help("remove it, or start its name with `_`"),
                );
            }
        }
        warnings
    }
}
