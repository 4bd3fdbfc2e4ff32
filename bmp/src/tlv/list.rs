//! Walks a run of TLVs.

use super::single::{PEN_LEN, Tlv, needs_pen};
use crate::schema::{FieldKind, Revision, Role, Space, TlvSpec, TlvTable};
use crate::wire::{Error, Inherited, Reader};

/// The TLVs of a message, or its statistics, up to the first that overruns.
#[derive(Clone, Debug)]
pub struct Tlvs<'a> {
    reader: Reader<'a>,
    revision: &'static Revision,
    space: Space,
    inherited: Inherited,
    /// A TLV whose type two specs share has gone by.
    passed_shared: bool,
}

impl<'a> Tlvs<'a> {
    #[inline]
    pub(crate) fn new(reader: Reader<'a>, revision: &'static Revision, table: TlvTable) -> Self {
        Self { reader, revision, space: table.into(), inherited: Inherited::default(), passed_shared: false }
    }

    /// All that a reader has left, in any table.
    pub(crate) fn of_space(
        reader: Reader<'a>,
        revision: &'static Revision,
        space: Space,
        inherited: Inherited,
    ) -> Self {
        Self { reader, revision, space, inherited, passed_shared: false }
    }

    /// Takes this many TLVs off a reader, or all that it has. Each must frame.
    pub(crate) fn take(
        reader: &mut Reader<'a>,
        count: Option<usize>,
        revision: &'static Revision,
        space: Space,
        inherited: Inherited,
    ) -> Result<Self, Error> {
        let mut all = Self::of_space(*reader, revision, space, inherited);
        let mut taken = 0;
        while count.map_or(!reader.is_empty(), |count| taken < count) {
            all.frame(reader)?;
            taken += 1;
        }
        all.reader = all.reader.split(reader.offset() - all.offset(), "")?;
        Ok(all)
    }

    /// The same TLVs, under the address family and the AS width that a per-peer header gives.
    #[inline]
    pub(crate) fn under(self, inherited: Inherited) -> Self {
        Self { inherited, ..self }
    }

    #[inline]
    pub(crate) fn space_and_inherited(&self) -> (Space, Inherited) {
        (self.space, self.inherited)
    }

    /// The table that their types are from.
    #[inline]
    pub fn table(&self) -> TlvTable {
        self.space.table()
    }

    /// The name of that table, which also tells those of extensions apart.
    pub fn table_name(&self) -> &'static str {
        self.space.form(self.revision).name
    }

    /// The bytes from the first TLV that overruns.
    pub fn unparsed(&self) -> &'a [u8] {
        self.end().remaining()
    }

    /// Why there are [`unparsed`](Self::unparsed) bytes.
    pub(crate) fn error(&self) -> Option<Error> {
        Some(self.end()).filter(|rest| !rest.is_empty()).and_then(|mut rest| self.frame(&mut rest).err())
    }

    #[inline]
    pub(crate) fn revision(&self) -> &'static Revision {
        self.revision
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.reader.offset()
    }

    /// The first TLV that has this role.
    pub(crate) fn with_role(&self, role: Role) -> Option<Tlv<'a>> {
        self.clone().find(|tlv| tlv.role() == role)
    }

    /// The TLV that starts at this offset of the message.
    #[inline]
    pub(crate) fn at(&self, offset: usize) -> Option<Tlv<'a>> {
        let bytes = self.reader.remaining().get(offset.checked_sub(self.offset())?..)?;
        let tlv = self.frame(&mut Reader::at(bytes, offset)).ok()?;
        match self.look_up(&tlv) {
            Some(spec) if spec.shares_code => {
                Some(Tlv { spec: self.disambiguate(&tlv, self.clone().without_specs()), ..tlv })
            }
            spec => Some(Tlv { spec, ..tlv }),
        }
    }

    /// The TLVs, with no look-up of their types.
    #[inline]
    pub(crate) fn without_specs(mut self) -> impl Iterator<Item = Tlv<'a>> {
        core::iter::from_fn(move || self.advance())
    }

    /// What is left after the last TLV that frames.
    fn end(&self) -> Reader<'a> {
        let mut rest = self.clone();
        while rest.advance().is_some() {}
        rest.reader
    }

    /// The next TLV, with no spec. At one that overruns, the reader stays where it is.
    #[inline(always)]
    fn advance(&mut self) -> Option<Tlv<'a>> {
        if self.reader.is_empty() {
            return None;
        }
        let mut rest = self.reader;
        let tlv = self.frame(&mut rest).ok()?;
        self.reader = rest;
        Some(tlv)
    }

    /// Reads one TLV: Type, Length, Index, PEN and Value, in that order. Length covers the PEN and not the Index.
    #[inline(always)]
    fn frame(&self, reader: &mut Reader<'a>) -> Result<Tlv<'a>, Error> {
        if !self.space.is_standard() {
            let (tlv, rest) = self.clone().frame_of_extension(*reader)?;
            *reader = rest;
            return Ok(tlv);
        }
        let header = reader.read::<u32>("TLV header")?;
        let code = (header >> 16) as u16;
        let length = header as u16;
        let index = if self.space == TlvTable::RouteMonitoring.into() { Some(reader.read("TLV index")?) } else { None };
        self.tlv_of(code, index, reader.split(length, "TLV value")?, true)
    }

    /// The same in an extension's table, whose headers may have another form. Also returns what follows the TLV.
    #[cold]
    fn frame_of_extension(self, mut reader: Reader<'a>) -> Result<(Tlv<'a>, Reader<'a>), Error> {
        let form = self.space.form(self.revision);
        let mut read_number =
            |size| if size == 1 { reader.read::<u8>("TLV header").map(u16::from) } else { reader.read("TLV header") };
        let code = read_number(form.type_size)?;
        let length = read_number(form.length_size)?;
        let too_short = Error::value(reader.offset() - 1, "TLV length", length, "at least that of its header");
        let counted_header = if form.length_counts_header { form.header_len() } else { 0 };
        let length = usize::from(length).checked_sub(counted_header).ok_or(too_short)?;
        let index = if form.indexed { Some(reader.read("TLV index")?) } else { None };
        Ok((self.tlv_of(code, index, reader.split(length, "TLV value")?, form.enterprise)?, reader))
    }

    /// The TLV of these fields, with no spec yet. It takes the PEN off a value that has one.
    #[inline(always)]
    fn tlv_of(
        &self,
        mut code: u16,
        index: Option<u16>,
        mut value: Reader<'a>,
        may_have_pen: bool,
    ) -> Result<Tlv<'a>, Error> {
        let mut pen = None;
        if may_have_pen && needs_pen(code, self.revision) && value.remaining().len() >= PEN_LEN {
            pen = Some(value.read("PEN")?);
            code &= !self.revision.features.enterprise_bit;
        }
        Ok(Tlv {
            code,
            pen,
            index,
            value,
            spec: None,
            revision: self.revision,
            space: self.space,
            inherited: self.inherited,
        })
    }

    #[inline(always)]
    fn look_up(&self, tlv: &Tlv<'_>) -> Option<&'static TlvSpec> {
        let specs = self.space.specs(self.revision);
        // Most tables have no holes, so a type's spec is usually where its number says.
        let guess = specs.get(usize::from(tlv.code.wrapping_sub(specs.first()?.code)));
        guess.filter(|spec| describes(spec, tlv)).or_else(|| specs.iter().find(|spec| describes(spec, tlv)))
    }

    /// Chooses between two specs of one type (reading 3 in `docs/readings.md`).
    ///
    /// The second is meant if the length suits it and the message has another TLV of the type.
    #[cold]
    fn disambiguate(&self, tlv: &Tlv<'a>, mut others: impl Iterator<Item = Tlv<'a>>) -> Option<&'static TlvSpec> {
        let mut specs = self.space.specs(self.revision).iter().filter(|spec| describes(spec, tlv));
        let first = specs.next();
        let second = specs.next();
        let has_same_type =
            |other: Tlv<'_>| (other.code, other.pen) == (tlv.code, tlv.pen) && other.span() != tlv.span();
        second
            .filter(|second| second.allows(tlv.bytes().len()) && (self.passed_shared || others.any(has_same_type)))
            .or(first)
    }
}

impl<'a> Iterator for Tlvs<'a> {
    type Item = Tlv<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Tlv<'a>> {
        let tlv = self.advance()?;
        let mut spec = self.look_up(&tlv);
        if spec.is_some_and(|spec| spec.shares_code) {
            spec = self.clone().disambiguate(&{ tlv }, self.clone().without_specs());
            self.passed_shared = true;
        } else if let Some(holder) = spec.filter(|spec| spec.rival.is_some()) {
            spec = holder.rival.filter(|rival| fits_only_rival(tlv.bytes(), holder, rival)).or(spec);
        }
        Some(Tlv { spec, ..tlv })
    }
}

/// Whether a value cannot be of the TLV that holds its type, and fits the rival (reading 4 in `docs/readings.md`).
#[cold]
fn fits_only_rival(value: &[u8], holder: &TlvSpec, rival: &TlvSpec) -> bool {
    // Small codes and numbers start with a byte that no text starts with.
    let is_no_text = value.first().is_some_and(|&first| first < b'\t');
    let wants_text = holder.fields.first().is_some_and(|field| field.kind == FieldKind::Text);
    let has_fixed_size = rival.fields.iter().all(|field| field.size.is_some());
    has_fixed_size && rival.allows(value.len()) && (!holder.allows(value.len()) || (wants_text && is_no_text))
}

#[inline]
fn describes(spec: &TlvSpec, tlv: &Tlv<'_>) -> bool {
    spec.code == tlv.code && spec.pen == tlv.pen
}
