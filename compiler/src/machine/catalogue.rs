//! Every operation that has a mnemonic, and the operands that it takes.

use super::instruction::{Address, Array, Base, Condition, Operation, Target};
use super::memory::Width;
use crate::arithmetic::{BinaryOp, Numeric, Relation, Type, UnaryOp, Value};

/// Whether the operation writes a register, and how many it reads.
pub(super) fn registers_of(operation: Operation) -> (bool, usize) {
    use Operation::*;
    match operation {
        Load(..) | LoadImmediate(_) | Reference(_) | GetCharacter | Count => (true, 0),
        Move | Unary(..) | BinaryImmediate(..) | Convert(..) | LoadIndexed(..) => (true, 1),
        Binary(..) | LoadReferenced(_) => (true, 2),
        Clear(..) | Jump(_) | Stack(_) | Call(_) | Enter(_) | Return | Halt => (false, 0),
        Store(..) | BranchImmediate(..) | Exit | PutCharacter | PutString | PrintFormatted => {
            (false, 1)
        }
        Swap | StoreIndexed(..) | Branch(..) => (false, 2),
        StoreReferenced(_) => (false, 3),
    }
}

/// The operands, as the manual writes them.
pub(super) fn form(operation: Operation) -> &'static str {
    use Operation::*;
    match operation {
        Load(..) | LoadImmediate(_) => " ri, q",
        Store(..) => " q, ri",
        Move | Swap | Unary(..) | Convert(..) => " ri, rj",
        Binary(..) | LoadReferenced(_) | StoreReferenced(_) => " ri, rj, rk",
        BinaryImmediate(..) => " ri, rj, q",
        LoadIndexed(..) => " ri, q:n, rj",
        StoreIndexed(..) => " q:n, ri, rj",
        Reference(_) => " ri, q:n",
        Clear(..) => " q:n",
        Jump(_) | Call(_) => " label",
        Branch(..) => " ri, rj, label",
        BranchImmediate(..) => " ri, q, label",
        Stack(_) => " q",
        Enter(_) => " n",
        Exit | GetCharacter | PutCharacter | PutString | PrintFormatted | Count => " ri",
        Return | Halt => "",
    }
}

/// One operation for every mnemonic, with zeros for its operands.
pub(super) fn operations() -> Vec<Operation> {
    use Operation::*;
    let address = Address { base: Base::Zero, offset: 0 };
    let array = Array { start: address, length: 0 };
    let mut all = vec![Move, Swap, Reference(array), Unary(UnaryOp::Complement, Numeric::Int)];
    all.extend([Jump(Target(0)), Stack(0), Call(Target(0)), Enter(0), Return, Halt, Exit]);
    all.extend([GetCharacter, PutCharacter, PutString, PrintFormatted, Count]);
    for width in [Width::Byte, Width::Int, Width::Float, Width::Double] {
        all.extend([Load(width, address), LoadIndexed(width, array), LoadReferenced(width)]);
        all.extend([Store(width, address), StoreIndexed(width, array), StoreReferenced(width)]);
        all.push(Clear(width, array));
    }
    for ty in [Numeric::Int, Numeric::Float, Numeric::Double] {
        add_typed_operations(&mut all, ty);
    }
    all
}

fn add_typed_operations(all: &mut Vec<Operation>, ty: Numeric) {
    use BinaryOp::*;
    use Relation::*;
    let zero = Value::zero(ty.into());
    all.extend([Operation::LoadImmediate(zero), Operation::Unary(UnaryOp::Neg, ty)]);
    let types = [Type::Bool, Type::Char, Type::Int, Type::Float, Type::Double];
    all.extend(
        types.into_iter().filter(|&to| to != ty.into()).map(|to| Operation::Convert(ty, to)),
    );
    let relations = [Eq, Ne, Lt, Le, Gt, Ge];
    let operators = [Add, Sub, Mul, Div, Mod, And, Or, Xor, Shl, Shr].into_iter();
    for op in operators.chain(relations.map(Compare)) {
        if ty == Numeric::Int || !op.needs_integers() {
            all.extend([Operation::Binary(op, ty), Operation::BinaryImmediate(op, zero)]);
        }
    }
    for (relation, when) in relations.into_iter().flat_map(|it| [(it, true), (it, false)]) {
        let condition = Condition { relation, when };
        if condition == Condition::new(relation, when, ty) {
            all.push(Operation::Branch(condition, ty, Target(0)));
            all.push(Operation::BranchImmediate(condition, zero, Target(0)));
        }
    }
}
