//! A compiler whose every phase can be printed.
