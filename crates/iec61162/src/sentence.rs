use crate::fields::Fields;
use crate::{Alc, Alf, Error, FurunoNrx, Hbt, Nrx, Sm, Smb, Smv};

/// What a sentence says.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Sentence {
    /// NRX in the standard layout.
    Nrx(Nrx),
    /// NRX in the older Furuno layout.
    FurunoNrx(FurunoNrx),
    /// SM1, SM2, SM3 or SM4.
    Sm(Sm),
    /// SMB.
    Smb(Smb),
    /// SMV.
    Smv(Smv),
    /// HBT.
    Hbt(Hbt),
    /// ALF.
    Alf(Alf),
    /// ALC.
    Alc(Alc),
    /// A kind that this crate does not read.
    Other,
}

impl Sentence {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        match fields.formatter {
            "NRX" if FurunoNrx::is_layout_of(fields) => {
                FurunoNrx::read(fields).map(Self::FurunoNrx)
            }
            "NRX" => Nrx::read(fields).map(Self::Nrx),
            "SM1" | "SM2" | "SM3" | "SM4" => Sm::read(fields).map(Self::Sm),
            "SMB" => Smb::read(fields).map(Self::Smb),
            "SMV" => Smv::read(fields).map(Self::Smv),
            "HBT" => Hbt::read(fields).map(Self::Hbt),
            "ALF" => Alf::read(fields).map(Self::Alf),
            "ALC" => Alc::read(fields).map(Self::Alc),
            _ => Ok(Self::Other),
        }
    }
}
