//! A case-insensitive table of names, consulted once or more for every line of every file.

use crate::base::scan::packed;

/// Open addressing over a power-of-two number of slots.
#[derive(Clone, Debug)]
pub(super) struct NameTable {
    /// In upper case, by number.
    names: Vec<Box<str>>,
    slots: Vec<Slot>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: Key,
    number: u16,
}

/// A name's length and its bytes in upper case: above 16, the first and the last eight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Key {
    head: u64,
    tail: u64,
    length: u32,
}

impl Key {
    #[inline(always)]
    fn of(name: &[u8]) -> Self {
        let Self { head, tail, length } = Self::new(packed(name), name.len());
        Self { head: upper(head), tail: upper(tail), length }
    }

    #[inline(always)]
    fn new(bytes: u128, length: usize) -> Self {
        Self { head: bytes as u64, tail: (bytes >> 64) as u64, length: length as u32 }
    }

    #[inline]
    fn hash(self) -> usize {
        ((self.head ^ self.tail.rotate_left(29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize
    }
}

/// Clears bit 5 of each byte that has bit 6. That upper-cases letters, and maps nothing else onto a
/// letter, a digit or `-`, which is all that a defined name can hold.
#[inline]
fn upper(word: u64) -> u64 {
    word & !((word & 0x4040_4040_4040_4040) >> 1)
}

impl Default for NameTable {
    fn default() -> Self {
        Self { names: Vec::new(), slots: vec![Slot::default(); 64] }
    }
}

impl NameTable {
    pub fn starting_with(names: &[&str]) -> Self {
        let mut table = Self::default();
        for name in names {
            table.intern(name);
        }
        table
    }

    #[inline(always)]
    pub fn find(&self, name: &str) -> Option<u16> {
        self.probe(Key::of(name.as_bytes()), |number| {
            name.len() <= 16 || self.name(number).eq_ignore_ascii_case(name)
        })
    }

    /// Finds the first `length` of these bytes if they are in upper case, with no branch on the length.
    #[inline(always)]
    pub fn find_start(&self, bytes: &[u8; 16], length: usize) -> Option<u16> {
        static MASKS: [[u8; 16]; 2] = [[0xFF; 16], [0; 16]];
        let mask = MASKS.as_flattened().get(16usize.checked_sub(length)?..)?.first_chunk()?;
        self.probe(Key::new(u128::from_le_bytes(*bytes) & u128::from_le_bytes(*mask), length), |_| true)
    }

    #[inline(always)]
    fn probe(&self, key: Key, is_whole_match: impl Fn(u16) -> bool) -> Option<u16> {
        let mut index = key.hash();
        loop {
            let slot = &self.slots[index & (self.slots.len() - 1)];
            if slot.key.length == 0 {
                return None;
            }
            if slot.key == key && is_whole_match(slot.number) {
                return Some(slot.number);
            }
            index += 1;
        }
    }

    /// The number of a name, which must not be empty; it is added if new.
    pub fn intern(&mut self, name: &str) -> u16 {
        if let Some(number) = self.find(name) {
            return number;
        }
        self.names.push(name.to_ascii_uppercase().into());
        let number = self.names.len() - 1;
        if self.names.len() * 8 > self.slots.len() {
            self.slots = vec![Slot::default(); self.slots.len() * 2];
            (0..number).for_each(|earlier| self.place(earlier));
        }
        self.place(number);
        number as u16
    }

    fn place(&mut self, number: usize) {
        let key = Key::of(self.names[number].as_bytes());
        let mask = self.slots.len() - 1;
        let mut index = key.hash() & mask;
        while self.slots[index].key.length != 0 {
            index = (index + 1) & mask;
        }
        self.slots[index] = Slot { key, number: number as u16 };
    }

    pub fn name(&self, number: u16) -> &str {
        &self.names[usize::from(number)]
    }

    /// By number.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }
}

#[cfg(test)]
mod tests {
    use super::NameTable;

    #[test]
    fn finds_names_in_any_case_and_nothing_else() {
        let mut table = NameTable::default();
        let names: Vec<String> = (0..300).map(|n| format!("LONG-HEAD-{n}-LONG-TAIL")).collect();
        for (number, name) in names.iter().enumerate() {
            assert_eq!(table.intern(name), number as u16);
        }
        let uid = table.intern("UID");
        assert_eq!(table.find("uId"), Some(uid));
        assert_eq!(table.find("long-head-257-long-tail"), Some(257));
        assert_eq!(table.find("LONG\rHEAD-257-LONG-TAIL"), None);
        assert_eq!(table.find(""), None);
    }
}
