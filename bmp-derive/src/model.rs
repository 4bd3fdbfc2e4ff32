//! The type that a derive was put on, reduced to what matters on the wire.

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, GenericParam, Generics, Ident, Lifetime, Member, Result, Type};

use crate::attributes::{self, FieldAttributes, ItemAttributes};

pub(crate) struct Input<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) lifetime: Option<&'a Lifetime>,
    pub(crate) attributes: ItemAttributes,
    pub(crate) body: Body<'a>,
}

pub(crate) enum Body<'a> {
    Struct(Vec<Field<'a>>),
    /// A choice of TLVs.
    Enum(Vec<Variant<'a>>),
    /// A choice that a tag makes.
    Union(Vec<Variant<'a>>),
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    /// What errors call it, such as `Timestamp.seconds`.
    pub(crate) path: String,
    pub(crate) extent: Extent,
    pub(crate) attributes: FieldAttributes,
    /// It has a `#[bmp]`.
    pub(crate) has_attribute: bool,
    /// Its type is `Computed`.
    pub(crate) is_computed: bool,
}

impl Field<'_> {
    pub(crate) fn is_named(&self, name: &Ident) -> bool {
        matches!(&self.member, Member::Named(own) if own == name)
    }
}

/// How much of a value a field takes, as far as the spelling of its type tells.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// It has an end of its own.
    Own,
    /// The value may end before it.
    Optional,
    /// It takes all that is left.
    Rest,
}

pub(crate) struct Variant<'a> {
    pub(crate) name: &'a Ident,
    /// Only a case of a union can wrap nothing.
    pub(crate) ty: Option<&'a Type>,
    pub(crate) attributes: ItemAttributes,
}

impl<'a> Input<'a> {
    pub(crate) fn from_syn(input: &'a DeriveInput) -> Result<Self> {
        let lifetime = sole_lifetime(&input.generics)?;
        let body = body(input)?;
        let attributes = attributes::of_item(&input.attrs)?;
        Ok(Self { name: &input.ident, lifetime, attributes, body })
    }
}

fn sole_lifetime(generics: &Generics) -> Result<Option<&Lifetime>> {
    let mut lifetime = None;
    for parameter in &generics.params {
        match parameter {
            GenericParam::Lifetime(parameter) if lifetime.is_none() => lifetime = Some(&parameter.lifetime),
            _ => return Err(Error::new_spanned(parameter, "a wire type has at most one parameter, a lifetime")),
        }
    }
    Ok(lifetime)
}

fn body(input: &DeriveInput) -> Result<Body<'_>> {
    match &input.data {
        Data::Struct(data) => {
            let mut fields = Vec::new();
            for (written, member) in data.fields.iter().zip(data.fields.members()) {
                fields.push(field(&input.ident, written, member)?);
            }
            Ok(Body::Struct(fields))
        }
        Data::Enum(data) => {
            let variants: Vec<_> = data.variants.iter().map(variant).collect::<Result<_>>()?;
            let has_cases = variants.iter().any(|variant| variant.attributes.case.is_some());
            Ok(if has_cases { Body::Union(variants) } else { Body::Enum(variants) })
        }
        Data::Union(data) => Err(Error::new_spanned(data.union_token, "a union has no wire form")),
    }
}

fn field<'a>(owner: &Ident, field: &'a syn::Field, member: Member) -> Result<Field<'a>> {
    let attributes = attributes::of_field(&field.attrs)?;
    let path = match &field.ident {
        Some(name) => format!("{owner}.{}", name.unraw()),
        None => owner.to_string(),
    };
    let is_bounded = attributes.size.is_some() || attributes.count.is_some() || attributes.when.is_some();
    Ok(Field {
        member,
        ty: &field.ty,
        path,
        extent: if is_bounded { Extent::Own } else { extent(&field.ty) },
        attributes,
        has_attribute: attributes::find(&field.attrs)?.is_some(),
        is_computed: last_name(&field.ty).is_some_and(|name| name == "Computed"),
    })
}

/// The last segment of a type's path, such as `List` in `bmp::List<'a, u8>`.
fn last_name(ty: &Type) -> Option<&Ident> {
    let Type::Path(path) = ty else { return None };
    path.path.segments.last().map(|segment| &segment.ident)
}

fn extent(ty: &Type) -> Extent {
    match (ty, last_name(ty)) {
        (Type::Reference(reference), _) if matches!(*reference.elem, Type::Slice(_)) => Extent::Rest,
        (_, Some(name)) if name == "Option" => Extent::Optional,
        (_, Some(name)) if name == "List" || name == "Text" => Extent::Rest,
        _ => Extent::Own,
    }
}

fn variant(variant: &syn::Variant) -> Result<Variant<'_>> {
    let attributes = attributes::of_item(&variant.attrs)?;
    let ty = match &variant.fields {
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(&fields.unnamed[0].ty),
        Fields::Unit => None,
        _ => return Err(not_one_value(&variant.ident)),
    };
    Ok(Variant { name: &variant.ident, ty, attributes })
}

pub(crate) fn not_one_value(variant: &Ident) -> Error {
    Error::new_spanned(variant, "each variant wraps exactly one value, as in `Name(Value)`")
}
