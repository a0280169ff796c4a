//! What the fuzz targets do with whatever a reader has accepted.

pub mod programs;
pub mod specs;

/// The bytes before the first zero byte, and those after it.
pub fn halves(data: &[u8]) -> (&[u8], &[u8]) {
    data.iter().position(|&byte| byte == 0).map_or((data, &[]), |at| (&data[..at], &data[at + 1..]))
}

/// One of `choices`, so that one input pays for one and the corpus covers all.
pub fn choose<T: Copy>(data: &[u8], choices: &[T]) -> T {
    let mut hasher = std::hash::DefaultHasher::new();
    std::hash::Hash::hash(&(data, std::any::type_name::<T>()), &mut hasher);
    choices[std::hash::Hasher::finish(&hasher) as usize % choices.len()]
}

/// A message must not hand the terminal a control character.
fn assert_printable(message: &str) {
    assert!(!message.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "{message:?}");
}
