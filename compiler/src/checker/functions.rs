//! Prototypes and definitions of functions.
//!
//! A function's name has one meaning in the whole program, wherever its prototypes stand, so each
//! declaration is held against the first.

use foldhash::{HashMap, HashSet};

use super::calls::{TEXT, builtin_parameters};
use super::scopes::Entity;
use super::table::{
    Builtin, Callee, DeclarationId, FunctionId, Shape, Signature, Storage, VariableType,
};
use super::{Checked, Checker, Rejected, library, typed};
use crate::arithmetic::Type;
use crate::diagnostics::{Code, Diagnostic};
use crate::ids::{Id, IdVec};
use crate::parser::ast::{
    self, BaseType, Identifier, Name, Parameter, Parameters, Specifiers, Suffix,
};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Functions {
    states: IdVec<FunctionId, State>,
    pub(super) main: Option<FunctionId>,
}

struct State {
    name: Name,
    is_defined: bool,
    first_call: Option<Span>,
}

impl Functions {
    pub(super) fn note_call(&mut self, function: FunctionId, name: Span) {
        self.states[function].first_call.get_or_insert(name);
    }
}

impl Checker<'_> {
    pub(super) fn declare_prototype(
        &mut self,
        tree: &ast::Tree,
        result: Specifiers,
        star: Option<Span>,
        identifier: Identifier,
        parameters: &Parameters,
    ) {
        // For `int scanf(const char *, ...);` the function is the news, not the pointer.
        let has_pointer =
            star.is_some() || parameters.list.iter().any(|parameter| parameter.star.is_some());
        let refusal = library::refuse_function(self.text(identifier.span), identifier.span)
            .filter(|_| has_pointer);
        let callee = match (self.builtin_named(identifier), refusal) {
            (Some(builtin), _) => {
                self.match_builtin(builtin, (result.base, star), parameters, identifier.span)
            }
            (None, Some(refusal)) => Err(self.reject(refusal)),
            (None, None) => self.prototype(tree, result, star, identifier, parameters),
        };
        self.declare(identifier, callee.map_or(Entity::Error, Entity::Function));
    }

    fn prototype(
        &mut self,
        tree: &ast::Tree,
        result: Specifiers,
        star: Option<Span>,
        identifier: Identifier,
        parameters: &Parameters,
    ) -> Checked<Callee> {
        let result = self.base_type(result, star);
        // The parameters' names mean nothing here, but still must differ.
        let mut names = HashMap::default();
        for Identifier { name, span } in
            parameters.list.iter().filter_map(|parameter| parameter.identifier)
        {
            if let Some(first) = names.insert(name, span) {
                self.report_declared_twice(span, first);
            }
        }
        let types = self.parameter_types(tree, parameters);
        self.agree(identifier, result, parameters, &types).map(Callee::Function)
    }

    pub(super) fn define_function(
        &mut self,
        tree: &ast::Tree,
        function: &ast::Function,
        span: Span,
    ) -> Checked<typed::Function> {
        let identifier = function.identifier;
        let result = self.base_type(function.result, function.star);
        let types = self.parameter_types(tree, &function.parameters);
        let id = self
            .refuse_builtin_definition(identifier)
            .and_then(|()| self.agree(identifier, result, &function.parameters, &types))
            .and_then(|id| self.mark_defined(id, identifier.span));
        self.declare(
            identifier,
            id.map_or(Entity::Error, |id| Entity::Function(Callee::Function(id))),
        );

        // Even a function with a wrong head has its body checked.
        self.function = id.ok();
        self.jumps.enter_function(result, function.result.span, self.table.variables.next_id());
        self.scopes.enter();
        let parameters = function.parameters.list.iter().zip(types);
        let parameters = parameters
            .filter_map(|(parameter, ty)| self.declare_parameter(parameter, ty))
            .collect();
        // The parameters and the outermost block share one scope.
        let body = function.body.iter().map(|&item| self.statement(tree, item)).collect();
        self.scopes.leave();
        let skipped = self.leave_function();
        self.function = None;
        Ok(typed::Function { id: id?, parameters, skipped, body, span })
    }

    fn parameter_types(
        &mut self,
        tree: &ast::Tree,
        parameters: &Parameters,
    ) -> Vec<Checked<VariableType>> {
        // Only a length can mention a parameter, and few parameters have one.
        let has_length =
            parameters.list.iter().any(|it| matches!(it.suffix, Suffix::Array(Some(_))));
        let mut earlier = HashSet::default();
        let mut types = Vec::with_capacity(parameters.list.len());
        for parameter in &parameters.list {
            types.push(self.parameter_type(tree, parameter, &earlier));
            earlier.extend(parameter.identifier.filter(|_| has_length).map(|it| it.name));
        }
        types
    }

    fn parameter_type(
        &mut self,
        tree: &ast::Tree,
        parameter: &Parameter,
        earlier: &HashSet<Name>,
    ) -> Checked<VariableType> {
        let scalar = self.scalar_type(parameter.specifiers, parameter.star, parameter.span)?;
        if let Suffix::Array(Some(length)) = parameter.suffix {
            self.refuse_parameter_in_length(tree, length, earlier)?;
            // As in C, the length says nothing about the argument.
            self.array_length(tree, length)?;
        }
        let shape = if matches!(parameter.suffix, Suffix::Array(_)) {
            Shape::Reference
        } else {
            Shape::Scalar
        };
        Ok(VariableType { scalar, shape, is_const: parameter.specifiers.is_const })
    }

    /// The `n` in `int sum(int n, int a[n])`
    fn refuse_parameter_in_length(
        &mut self,
        tree: &ast::Tree,
        length: ast::Expression,
        parameters: &HashSet<Name>,
    ) -> Checked<()> {
        let mut nodes =
            (length.first.index()..=length.root.index()).map(|it| tree.exprs[ast::ExprId::new(it)]);
        let Some(node) = nodes.find(
            |node| matches!(node.kind, ast::ExprKind::Name(name) if parameters.contains(&name)),
        ) else {
            return Ok(());
        };
        Err(self.reject(
            Diagnostic::new(
                Code::NotConstant,
                node.span,
                "the length of an array must be a constant",
            )
            .label("this is a parameter")
            .help("leave the brackets empty: an array parameter takes an array of any length"),
        ))
    }

    fn declare_parameter(
        &mut self,
        parameter: &Parameter,
        ty: Checked<VariableType>,
    ) -> Option<DeclarationId> {
        match (parameter.identifier, ty) {
            (Some(identifier), Ok(ty)) => {
                return Some(self.declare_variable(identifier, ty, Storage::Parameter));
            }
            (Some(identifier), Err(Rejected)) => self.declare(identifier, Entity::Error),
            (None, Ok(_)) => self.diagnostics.push(
                Diagnostic::new(
                    Code::Expected,
                    parameter.span,
                    "expected a name for this parameter",
                )
                .label("only a prototype may leave it out")
                .help("write the name after the type"),
            ),
            (None, Err(Rejected)) => {}
        }
        None
    }

    /// The function that this head declares: a new one, or the known one, if the two agree.
    fn agree(
        &mut self,
        Identifier { name, span }: Identifier,
        result: Checked<Option<Type>>,
        parameters: &Parameters,
        types: &[Checked<VariableType>],
    ) -> Checked<FunctionId> {
        let types = types.iter().copied().collect::<Checked<Vec<_>>>();
        let (Ok(result), Ok(types), false) = (result, types, parameters.is_broken) else {
            // An earlier prototype has its definition, for all we know.
            self.names.slot(name).is_excused = true;
            return Err(Rejected);
        };
        if let Some(ellipsis) = parameters.ellipsis {
            let refusal =
                Diagnostic::outside(Code::OtherFeature, ellipsis, "a variable number of arguments");
            return Err(self.reject(
                refusal.label("only `printf` takes that").help("pass an array and its length"),
            ));
        }
        let signature = Signature { name: self.text(span).into(), span, result, parameters: types };
        let first = match self.names.slot(name).external {
            Some(Entity::Function(Callee::Function(id)))
                if is_same_type(&self.table.functions[id], &signature) =>
            {
                return Ok(id);
            }
            Some(Entity::Function(Callee::Function(id))) => self.first_declaration(id),
            Some(Entity::Variable(id)) => {
                (self.table.variables[id].span, self.table.variables[id].ty.to_string())
            }
            _ => return self.add_function(name, signature),
        };
        self.names[name].is_excused = true;
        Err(self.conflict(span, &signature.to_string(), first))
    }

    fn add_function(&mut self, name: Name, signature: Signature) -> Checked<FunctionId> {
        let is_proper_main =
            signature.parameters.is_empty() && matches!(signature.result, None | Some(Type::Int));
        if &*signature.name == "main" && !is_proper_main {
            return Err(self.reject(
                Diagnostic::new(
                    Code::BadMain,
                    signature.span,
                    "`main` must return `int` and take no parameters",
                )
                .label(format!("this is `{signature}`"))
                .help("write `int main(void)`"),
            ));
        }
        let id = self.table.functions.push(signature);
        self.functions.states.push(State { name, is_defined: false, first_call: None });
        self.names[name].external = Some(Entity::Function(Callee::Function(id)));
        Ok(id)
    }

    /// A top-level variable can't share its name with a function that some block declares.
    pub(super) fn claim_external_name(&mut self, identifier: Identifier, variable: DeclarationId) {
        let previous =
            self.names.slot(identifier.name).external.replace(Entity::Variable(variable));
        if let Some(Entity::Function(Callee::Function(id))) = previous {
            let first = self.first_declaration(id);
            self.names[identifier.name].is_excused = true;
            self.conflict(identifier.span, &self.table.variables[variable].ty.to_string(), first);
        }
    }

    /// A function's place and type. The type may be long, so it is only spelt out to be shown.
    fn first_declaration(&self, id: FunctionId) -> (Span, String) {
        let signature = &self.table.functions[id];
        let is_shown = !self.diagnostics.is_full();
        (signature.span, if is_shown { signature.to_string() } else { String::new() })
    }

    fn conflict(&mut self, span: Span, ty: &str, (first, first_ty): (Span, String)) -> Rejected {
        let message = format!("`{}` is declared twice, with conflicting types", self.text(span));
        self.reject(
            Diagnostic::new(Code::ConflictingDeclaration, span, message)
                .label(format!("here it is `{ty}`"))
                .related(first, format!("first declared as `{first_ty}`"))
                .help("make the two agree, or rename one"),
        )
    }

    fn mark_defined(&mut self, id: FunctionId, span: Span) -> Checked<FunctionId> {
        let signature = &mut self.table.functions[id];
        if std::mem::replace(&mut self.functions.states[id].is_defined, true) {
            let diagnostic = Diagnostic::new(
                Code::DeclaredTwice,
                span,
                format!("the function `{}` is defined twice", signature.name),
            )
            .label("defined again here")
            .related(signature.span, "first defined here")
            .help("remove one of the two, or rename it");
            return Err(self.reject(diagnostic));
        }
        signature.span = span;
        if &*signature.name == "main" {
            self.functions.main = Some(id);
        }
        Ok(id)
    }

    fn refuse_builtin_definition(&mut self, identifier: Identifier) -> Checked<()> {
        let Some(builtin) = self.builtin_named(identifier) else { return Ok(()) };
        Err(self.reject(
            Diagnostic::new(
                Code::DeclaredTwice,
                identifier.span,
                format!("`{}` is built in", builtin.name()),
            )
            .label("this would be its second definition")
            .help("choose another name"),
        ))
    }

    /// Here alone, `const char *` is accepted, so that C's own prototypes are.
    fn match_builtin(
        &mut self,
        builtin: Builtin,
        result: (BaseType, Option<Span>),
        parameters: &Parameters,
        span: Span,
    ) -> Checked<Callee> {
        let matches = |(parameter, wanted): (&Parameter, &VariableType)| {
            let depth = parameter.star.map_or(0, |stars| self.text(stars).matches('*').count())
                + usize::from(!matches!(parameter.suffix, Suffix::None));
            parameter.specifiers.base == BaseType::Scalar(wanted.scalar)
                && depth == usize::from(*wanted == TEXT)
        };
        let wanted = builtin_parameters(builtin);
        let is_match = result == (BaseType::Scalar(Type::Int), None)
            && parameters.list.len() == wanted.len()
            && parameters.list.iter().zip(wanted).all(matches)
            && parameters.ellipsis.is_some() == (builtin == Builtin::Printf);
        let has_error = parameters.is_broken
            || result.0 == BaseType::Error
            || parameters.list.iter().any(|it| it.specifiers.base == BaseType::Error);
        if is_match || has_error {
            return Ok(Callee::Builtin(builtin));
        }
        let prototype = match builtin {
            Builtin::Putchar => "int putchar(int c);",
            Builtin::Getchar => "int getchar(void);",
            Builtin::Puts => "int puts(const char s[]);",
            Builtin::Printf => "int printf(const char format[], ...);",
        };
        let message = format!("this prototype conflicts with the built-in `{}`", builtin.name());
        let diagnostic =
            Diagnostic::new(Code::ConflictingDeclaration, span, message).label("the types differ");
        Err(self.reject(diagnostic.help(format!("leave it out, or write `{prototype}`"))))
    }

    pub(super) fn report_missing_definitions(&mut self) {
        for (id, state) in self.functions.states.enumerate() {
            let is_missing = !state.is_defined && !self.names[state.name].is_excused;
            let Some(call) = state.first_call.filter(|_| is_missing) else { continue };
            let signature = &self.table.functions[id];
            self.diagnostics.push(library::refuse_function(&signature.name, call).unwrap_or_else(
                || {
                    Diagnostic::new(
                        Code::NeverDefined,
                        call,
                        format!("`{}` is called, but never defined", signature.name),
                    )
                    .label("called here")
                    .related(signature.span, "this is only a prototype")
                    .help("a program is one file: add the function with its body")
                },
            ));
        }
    }
}

/// A `const` on a scalar parameter concerns the body alone.
fn is_same_type(first: &Signature, second: &Signature) -> bool {
    let seen_by_caller =
        |ty: &VariableType| (ty.scalar, ty.shape, ty.is_const && ty.shape != Shape::Scalar);
    first.result == second.result
        && first
            .parameters
            .iter()
            .map(seen_by_caller)
            .eq(second.parameters.iter().map(seen_by_caller))
}
