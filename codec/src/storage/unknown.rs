//! The sink that keeps what a message's schema does not name: unknown fields and extensions.

use super::{Empty, List, Store, Tail};
use crate::ground::error::Step;
use alloc::vec::Vec;
use core::{cmp::Ordering, fmt, hash};

/// An unknown-fields sink, as a read fills it.
pub trait UnknownSink<'a> {
    /// Appends whole encoded fields.
    fn append(&mut self, fields: &[u8], store: &mut Store<'a>) -> Step;

    /// Removes the fields of an owning sink, and returns the capacity that it keeps, in bytes.
    #[inline(always)]
    fn recycle(&mut self) -> usize {
        0
    }
}

macro_rules! shared_impls {
    ($($lifetime:lifetime)?) => {
        impl$(<$lifetime>)? UnknownFields$(<$lifetime>)? {
            /// No fields.
            pub const DEFAULT: Self = Self(None);

            /// Whether it holds no fields.
            #[inline]
            pub const fn is_empty(&self) -> bool {
                self.as_bytes().is_empty()
            }

            /// Removes all fields, extensions too.
            pub fn clear(&mut self) {
                self.0 = None;
            }
        }

        impl$(<$lifetime>)? Empty for UnknownFields$(<$lifetime>)? {
            const __EMPTY: Self = Self::DEFAULT;
        }

        impl$(<$lifetime>)? PartialEq for UnknownFields$(<$lifetime>)? {
            fn eq(&self, other: &Self) -> bool {
                self.as_bytes() == other.as_bytes()
            }
        }

        impl$(<$lifetime>)? Eq for UnknownFields$(<$lifetime>)? {}

        /// Orders by the encoded bytes, so that a message can derive an order.
        impl$(<$lifetime>)? Ord for UnknownFields$(<$lifetime>)? {
            fn cmp(&self, other: &Self) -> Ordering {
                self.as_bytes().cmp(other.as_bytes())
            }
        }

        impl$(<$lifetime>)? PartialOrd for UnknownFields$(<$lifetime>)? {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl$(<$lifetime>)? hash::Hash for UnknownFields$(<$lifetime>)? {
            fn hash<H: hash::Hasher>(&self, state: &mut H) {
                self.as_bytes().hash(state);
            }
        }

        // Shows only the size: an extension or a newer field may be one that the schema redacts.
        impl$(<$lifetime>)? fmt::Debug for UnknownFields$(<$lifetime>)? {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self.as_bytes().len() {
                    0 => f.write_str("[]"),
                    len => write!(f, "[{len} bytes]"),
                }
            }
        }
    };
}

pub(crate) mod owning {
    use super::*;
    use alloc::boxed::Box;

    /// The fields of a message that its schema does not name, and its extensions, as they were read.
    ///
    /// ```
    /// use rs_hpp::owning::google::protobuf::Empty;
    ///
    /// let newer: Empty = rs_hpp::binary::from_slice(b"\x08\x07")?;
    /// assert_eq!(newer.unknown_fields.as_bytes(), b"\x08\x07");
    /// # Ok::<(), rs_hpp::Error>(())
    /// ```
    #[derive(Clone, Default)]
    #[expect(clippy::box_collection, reason = "the slot is one word wide")]
    pub struct UnknownFields(Option<Box<Vec<u8>>>);

    shared_impls!();

    impl UnknownFields {
        /// The fields in the binary format, in the order read.
        #[inline]
        pub const fn as_bytes(&self) -> &[u8] {
            match &self.0 {
                Some(fields) => fields.as_slice(),
                None => &[],
            }
        }

        /// `fields` must be whole encoded fields.
        pub(crate) fn from_encoded(fields: Vec<u8>) -> Self {
            Self((!fields.is_empty()).then(|| Box::new(fields)))
        }
    }

    impl<'a> UnknownSink<'a> for UnknownFields {
        fn append(&mut self, fields: &[u8], store: &mut Store<'a>) -> Step {
            if self.0.is_none() {
                store.charge::<Vec<u8>>(1)?;
            }
            let mut tail = self.0.get_or_insert_default().open(fields.len(), store)?;
            tail.fill(|spare| spare.extend_from_slice(fields));
            tail.close(store)
        }

        #[inline(always)]
        fn recycle(&mut self) -> usize {
            self.0.as_deref_mut().map_or(0, Vec::__clear)
        }
    }
}

pub(crate) mod borrowing {
    use super::*;
    use crate::Arena;

    /// The fields of a message that its schema does not name, and its extensions, as they were read.
    ///
    /// ```
    /// use rs_hpp::owning::google::protobuf::Empty;
    ///
    /// let newer: Empty = rs_hpp::binary::from_slice(b"\x08\x07")?;
    /// assert_eq!(newer.unknown_fields.as_bytes(), b"\x08\x07");
    /// # Ok::<(), rs_hpp::Error>(())
    /// ```
    #[derive(Clone, Copy, Default)]
    pub struct UnknownFields<'a>(Option<&'a &'a [u8]>);

    shared_impls!('a);

    impl<'a> UnknownFields<'a> {
        /// The fields in the binary format, in the order read.
        #[inline]
        pub const fn as_bytes(&self) -> &'a [u8] {
            match self.0 {
                Some(fields) => fields,
                None => &[],
            }
        }

        /// `fields` must be whole encoded fields.
        pub(crate) fn from_encoded(fields: &'a [u8], arena: &'a Arena) -> Self {
            Self((!fields.is_empty()).then(|| arena.alloc(fields)))
        }
    }

    impl<'a> UnknownSink<'a> for UnknownFields<'a> {
        fn append(&mut self, fields: &[u8], store: &mut Store<'a>) -> Step {
            let mut all = self.as_bytes();
            if let Some(joined) = store.input.join(all, fields) {
                all = joined;
            } else {
                let mut tail = all.open(fields.len(), store)?;
                tail.fill(|spare| spare.extend_from_slice(fields));
                tail.close(store)?;
            }
            self.0 = Some(store.spend(|lease| lease.alloc_with(|| all))?);
            Ok(())
        }
    }
}
