//! A scanner generator that shows its work.
