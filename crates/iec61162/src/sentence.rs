use jiff::Timestamp;

use crate::fields::Fields;
use crate::{Acn, Fix, Nrm, Query, command, navigation};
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
    /// ACN.
    Acn(Acn),
    /// ACK, with the number of the [`Alr`](crate::Alr) that it acknowledges.
    Ack(u16),
    /// NRM.
    Nrm(Nrm),
    /// A request for a sentence.
    Query(Query),
    /// GGA, GLL, GNS or RMC with a valid position.
    Fix(Fix),
    /// ZDA.
    Utc(Timestamp),
    /// GGA, GLL, GNS, RMC or ZDA from a sender that has no position or time to vouch for. Dead
    /// reckoning, manual input and simulation count as none, as in the standard.
    NoFix,
    /// A kind that this crate does not read.
    Other,
}

impl Sentence {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let fix = |fix: Option<Fix>| fix.map_or(Self::NoFix, Self::Fix);
        let utc = |utc: Option<Timestamp>| utc.map_or(Self::NoFix, Self::Utc);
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
            "ACN" => Acn::read(fields).map(Self::Acn),
            "ACK" => command::read_ack(fields).map(Self::Ack),
            "NRM" => Nrm::read(fields).map(Self::Nrm),
            "GGA" => navigation::read_gga(fields).map(fix),
            "GLL" => navigation::read_gll(fields).map(fix),
            "GNS" => navigation::read_gns(fields).map(fix),
            "RMC" => navigation::read_rmc(fields).map(fix),
            "ZDA" => navigation::read_zda(fields).map(utc),
            query if query.ends_with('Q') => Query::read(fields).map(Self::Query),
            _ => Ok(Self::Other),
        }
    }
}
