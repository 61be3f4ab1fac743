//! What of a value is hashed. A stored corpus is known by these bytes, so they never change.

use treegraft_syntax::{Arcs, Bracket, Head, Link, PartialArcs, Sentence, Tree};

/// A value that is known by a hash.
pub trait Content {
    /// Appends the bytes to hash. No value's bytes are the start of another's of its type.
    fn write(&self, out: &mut Vec<u8>);
}

/// Seven bits a byte, the lowest first (LEB128).
impl Content for usize {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }
}

impl Content for str {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend_from_slice(self.as_bytes());
    }
}

impl Content for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.as_str().write(out);
    }
}

impl<T: Content> Content for [T] {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }
}

impl<T: Content> Content for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.as_slice().write(out);
    }
}

impl<T: Content> Content for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.as_slice().write(out);
    }
}

impl<T: Content + ?Sized> Content for &T {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }
}

impl<A: Content, B: Content> Content for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }
}

impl Content for Sentence {
    fn write(&self, out: &mut Vec<u8>) {
        self.words.write(out);
        self.tags.write(out);
        if !self.glosses.is_empty() {
            (&self.glosses, &self.morphemes).write(out);
        }
    }
}

impl Content for Tree {
    fn write(&self, out: &mut Vec<u8>) {
        self.brackets().write(out);
    }
}

impl Content for Bracket {
    fn write(&self, out: &mut Vec<u8>) {
        self.span.start.write(out);
        self.span.end.write(out);
        self.label.write(out);
    }
}

impl Content for Arcs {
    fn write(&self, out: &mut Vec<u8>) {
        self.heads.write(out);
        self.relations.write(out);
    }
}

/// A whole tree has the bytes of its [`Arcs`].
impl Content for PartialArcs {
    fn write(&self, out: &mut Vec<u8>) {
        let numbers = self.heads.iter().map(|head| head.map_or(usize::MAX, Head::to_conllu));
        Vec::from_iter(numbers).write(out);
        self.relations.write(out);
    }
}

impl Content for Head {
    fn write(&self, out: &mut Vec<u8>) {
        self.to_conllu().write(out);
    }
}

impl Content for Link {
    fn write(&self, out: &mut Vec<u8>) {
        self.source.write(out);
        self.target.write(out);
        out.extend(self.posterior.to_le_bytes());
    }
}
