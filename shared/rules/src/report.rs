//! What an export is of.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{
    Result,
    departures::Period,
    filter::{EventFilter, LogFilters, SignInFilter, StaffFilter},
    index::Sort,
    policy::Caller,
    request::{JsonReader, Request, Sent, one_of, unless_blank},
    value::StaffId,
    window::parse_date,
};

crate::named! {
    #[derive(Default)]
    #[schema(as = ExportKind)]
    pub enum Kind {
        #[default]
        Staff,
        Log,
        Access,
        Leavers,
        SignIns,
        Review,
        Person,
    }

    #[derive(Default)]
    #[schema(as = ExportFormat)]
    pub enum Format {
        #[default]
        Csv,
        Xlsx,
    }
}

/// Format 1 has only the staff list, as its bare filter.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Report {
    Log { log: EventFilter },
    Access { on: NaiveDate },
    Leavers { leavers: Period },
    SignIns { sign_ins: SignInFilter },
    Review { review: Uuid },
    Person { person: StaffId },
    Staff(StaffFilter),
}

/// `kind` decides which of the other members it has.
#[derive(Clone, Default, ToSchema)]
pub struct ExportRequest {
    /// `staff` unless given, and only that takes the list's filters. `review` is also for whoever started it, and `person` for owners alone. The others need `authorization.audit_view`.
    kind: Option<Kind>,
    /// `csv` unless given. In `xlsx` every cell is text.
    pub format: Option<Format>,
    #[serde(flatten)]
    staff: StaffFilter,
    /// For `staff`: as the list takes it.
    #[schema(value_type = Option<String>, pattern = "^-?(name|access_from|access_until|created_at)$")]
    pub sort: Option<Sort>,
    #[serde(flatten)]
    #[schema(inline)]
    log: LogFilters,
    #[serde(flatten)]
    #[schema(inline)]
    sign_ins: SignInFilter,
    /// For `access`: the date.
    on: Option<NaiveDate>,
    /// For `review`. `person` takes `staff_id`.
    review_id: Option<Uuid>,
    /// For `leavers`, which needs `from` and `until`, as dates.
    #[serde(skip)]
    period: Option<Period>,
}

impl Period {
    /// `None` if `reader` has been given a fault.
    pub fn read(reader: &mut JsonReader) -> Option<Self> {
        let [from, until] = ["from", "until"].map(|member| {
            let day = reader.optional(member, unless_blank(parse_date)).flatten();
            reader.faults.require(member, day, "Give a day.")
        });
        reader.faults.check("until", from.zip(until), |(from, until)| match from <= until {
            true => Ok(Self { from, until }),
            false => Err("This cannot be before the first day.".to_owned()),
        })
    }
}

impl Request for ExportRequest {
    const MEMBERS: &[&str] = &[];

    fn read(reader: &mut JsonReader) -> Self {
        let mut request = Self {
            kind: reader.optional("kind", unless_blank(one_of)).flatten(),
            format: reader.optional("format", unless_blank(one_of)).flatten(),
            ..Self::default()
        };
        match request.kind.unwrap_or_default() {
            Kind::Staff => {
                request.staff = StaffFilter::read(reader);
                request.sort = reader.optional("sort", unless_blank(Sort::parse)).flatten();
            }
            Kind::Log => request.log = LogFilters::read(reader),
            Kind::SignIns => request.sign_ins = SignInFilter::read(reader),
            Kind::Leavers => request.period = Period::read(reader),
            Kind::Review => {
                let parse = |id: &str| Uuid::try_parse(id).or(Err("Give a review's id.".into()));
                let id = reader.optional("review_id", unless_blank(parse)).flatten();
                request.review_id = reader.faults.require("review_id", id, "Give a review's id.");
            }
            Kind::Person => {
                request.log = reader.part(&["staff_id"]);
                reader.faults.require("staff_id", request.log.staff_id, "Give a profile's id.");
            }
            Kind::Access => {
                let on = reader.optional("on", unless_blank(parse_date)).flatten();
                request.on = reader.faults.require("on", on, "Give a day.");
            }
        }
        request
    }
}

impl Report {
    pub fn asked_by(caller: &Caller, request: &Sent<ExportRequest>) -> Result<Self> {
        caller.may_export_anything()?;
        caller.may_export(request.members.kind.unwrap_or_default())?;
        request.accept(
            |ExportRequest { kind, staff, log, sign_ins, on, period, review_id, .. }| match kind
                .unwrap_or_default()
            {
                Kind::Staff => Some(Self::Staff(staff)),
                Kind::Log => Some(Self::Log { log: EventFilter::new(log, caller.moment().zone) }),
                Kind::SignIns => Some(Self::SignIns { sign_ins }),
                Kind::Review => review_id.map(|review| Self::Review { review }),
                Kind::Person => log.staff_id.map(|person| Self::Person { person }),
                Kind::Access => on.map(|on| Self::Access { on }),
                Kind::Leavers => period.map(|leavers| Self::Leavers { leavers }),
            },
        )
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Staff(_) => Kind::Staff,
            Self::Log { .. } => Kind::Log,
            Self::Access { .. } => Kind::Access,
            Self::Leavers { .. } => Kind::Leavers,
            Self::SignIns { .. } => Kind::SignIns,
            Self::Review { .. } => Kind::Review,
            Self::Person { .. } => Kind::Person,
        }
    }
}

impl Caller {
    pub fn may_export_anything(&self) -> Result<()> {
        self.may_read_log().or_else(|_| self.may_view_staff())
    }

    pub fn may_export(&self, kind: Kind) -> Result<()> {
        match kind {
            Kind::Staff => self.may_view_staff(),
            Kind::Review => self.may_manage_staff().or_else(|_| self.may_read_log()),
            Kind::Person => self.may_export_a_person(),
            Kind::Log | Kind::Access | Kind::Leavers | Kind::SignIns => self.may_read_log(),
        }
    }
}
