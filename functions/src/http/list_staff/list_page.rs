//! The staff list.

use askama::Template;
use chrono_tz::Tz;
use staffroom_rules::{
    Moment,
    account::AccountState,
    filter::{Soon, StaffFilter},
    index::{Sort, SortBy},
    policy::{Caller, StaffView},
    profile::{ApiStatus, InvitationState, PageStatus},
    request::Request,
    sign_ins::FactorKind,
    value::StaffId,
    window::Bound,
    wording,
};
use staffroom_services::staff::StaffPage;
use staffroom_web::{Choice, Form, Frame, PageCaller, Query, Reply};
use strum::IntoEnumIterator;

use super::read_query;
use crate::views::{
    accounts::state_tag,
    first_steps::FirstSteps,
    join,
    overview::Overview,
    pager::{Pager, extent, searching_fields, without_erased},
    read_early::WithChanges,
    roles, scopes,
    sign_ins::factor_in_words,
    standing::{Tag, ended_early, invitation_tag, mail_tag, stage_tag, status_in_words, tag_of},
};

const PATH: &str = "/settings/staff";
/// Folded away until one of them is used.
const FURTHER_FILTERS: &[&str] = &[
    "status",
    "invitation",
    "soon",
    "starting_before",
    "ending_before",
    "access_on",
    "sponsor",
    "privileged",
    "second_factor",
    "left_with_access",
    "account",
    "mail_problem",
    "erased",
    "protected",
    "has_last_day",
];

fn account_states() -> Vec<Choice> {
    AccountState::iter().map(|state| Choice::new(state, state_tag(state).text)).collect()
}

fn second_factors() -> Vec<Choice> {
    FactorKind::iter().map(|kind| Choice::new(kind, factor_in_words(kind))).collect()
}

const ORDERS: [(&str, &str); 8] = [
    ("", "Last name, A to Z"),
    ("-name", "Last name, Z to A"),
    ("access_from", "First day, earliest first"),
    ("-access_from", "First day, latest first"),
    ("access_until", "Last day, earliest first"),
    ("-access_until", "Last day, latest first"),
    ("-created_at", "Newest first"),
    ("created_at", "Oldest first"),
];

#[derive(Template)]
#[template(path = "staff/list.html")]
struct ListPage<'a> {
    frame: Frame,
    query: &'a Form,
    /// The filters and the order, which the export and bulk actions take along.
    filters: Form,
    is_filtered: bool,
    uses_further_filters: bool,
    manages: bool,
    exports: bool,
    stages: Vec<Choice>,
    /// Asked only by an address that already has one.
    statuses: Vec<Choice>,
    scopes: Vec<Choice>,
    first_steps: Option<FirstSteps>,
    roles: Vec<Choice>,
    invitations: Vec<Choice>,
    soon: [Choice; 2],
    privileges: [Choice; 2],
    sponsors: Vec<Choice>,
    /// A phone has no column headings to sort by.
    orders: Vec<Choice>,
    overview: Option<Overview>,
    rows: Vec<StaffRow>,
    sort: Sort,
    extent: String,
    pager: Pager,
}

impl ListPage<'_> {
    /// The first page in the order of this column, reversed if it is in that order already.
    fn link_by(&self, by: SortBy) -> String {
        let mut query = self.query.only(&[StaffFilter::MEMBERS, &["limit"]].concat());
        query.set("sort", Sort { by, is_reversed: self.sort == Sort { by, is_reversed: false } });
        query.link(PATH)
    }

    fn direction(&self, by: SortBy) -> Option<&'static str> {
        (self.sort.by == by).then_some(if self.sort.is_reversed {
            "descending"
        } else {
            "ascending"
        })
    }
}

struct StaffRow {
    person: StaffView,
    status: Tag,
    /// What is wrong with their invitation, or else with their mail.
    trouble: Option<Tag>,
    roles: String,
    scopes: String,
    first_day: Option<String>,
    last_day: Option<String>,
    later_terms: Option<String>,
    last_signed_in: Option<String>,
}

impl StaffRow {
    fn new(caller: &Caller, person: StaffView, zone: Tz) -> Self {
        Self {
            status: tag_of(&person, caller.moment()),
            trouble: Some(invitation_tag(person.invitation.state))
                .filter(|tag| tag.tone != "quiet")
                .map(|tag| Tag { text: format!("Invitation {}", tag.text.to_lowercase()), ..tag })
                .or(mail_tag(&person)),
            roles: roles::labels(caller, &person.roles),
            scopes: join(person.scopes.iter().map(|scope| caller.scope_label(scope)), "; "),
            first_day: person.access_from.as_ref().map(|day| wording::short_bound(day, zone)),
            last_day: ended_early(&person, zone)
                .map(|now| Bound::Date(Moment { now, zone }.today()))
                .or(person.access_until.clone())
                .map(|day| wording::short_bound(&day, zone)),
            later_terms: Some(person.later_windows.len())
                .filter(|count| *count > 0)
                .map(|count| format!("+{}", wording::count(count, "term", "terms"))),
            last_signed_in: person
                .last_signed_in_at
                .map(|now| wording::short_bound(&Bound::Date(Moment { now, zone }.today()), zone)),
            person,
        }
    }
}

pub async fn show(
    WithChanges(PageCaller { services, caller, frame }, changes): WithChanges<PageCaller>,
    Query(query): Query,
) -> Reply {
    caller.may_find_staff()?;
    // A link that has been through a mail program may have gained parameters of its own.
    let mut query = searching_fields(
        query.only(&[StaffFilter::MEMBERS, &["sort", "limit", "cursor"]].concat()),
    );
    let index = services.index_with(&changes).await?;
    let listed = async {
        let (filter, sort, paging) = read_query(&without_erased(&query))?;
        services.list_staff(&caller, caller.find(&index, &filter)?, sort, paging).await
    };
    let (listed, unanswered) = tokio::join!(listed, services.unanswered_requests(&caller));
    let unanswered = unanswered?;
    let page = match listed {
        Ok(page) => page,
        Err(error) => query.refused(error).map(|()| StaffPage::default())?,
    };
    // Someone who is looking for one person has no use for the figures.
    let overview = query
        .get("q")
        .is_none()
        .then(|| Overview::new(&caller, &index, &query, unanswered))
        .transpose()?;
    let mut sponsors =
        vec![Choice::new("any", "Has one: all guests"), Choice::new("needed", "Needs a new one")];
    let named = caller.find_sponsors(&index, StaffId::parse(query.value("sponsor")))?;
    sponsors.extend(named.entries().map(|sponsor| Choice::new(sponsor.id(), sponsor.full_name())));
    query.reply(ListPage {
        frame: frame.with(&query),
        query: &query,
        filters: without_erased(&query.only(&[StaffFilter::MEMBERS, &["sort"]].concat())),
        is_filtered: !query.only(StaffFilter::MEMBERS).pairs().is_empty(),
        uses_further_filters: !query.only(FURTHER_FILTERS).pairs().is_empty()
            && !overview.as_ref().is_some_and(Overview::names_the_list),
        manages: caller.may_manage_staff().is_ok(),
        exports: caller.may_view_staff().is_ok(),
        privileges: [Choice::new(true, "Has some"), Choice::new(false, "Has none")],
        stages: PageStatus::iter().map(|stage| Choice::new(stage, stage_tag(stage).text)).collect(),
        statuses: ApiStatus::iter()
            .map(|status| Choice::new(status, status_in_words(status)))
            .collect(),
        scopes: scopes::choices(&caller, &index).unwrap_or_default(),
        first_steps: FirstSteps::while_few(&caller, &index).filter(|_| query.pairs().is_empty()),
        roles: roles::menu(&caller).unwrap_or_default(),
        invitations: InvitationState::iter()
            .map(|state| Choice::new(state, invitation_tag(state).text))
            .collect(),
        soon: [Choice::new(Soon::Starting, "Starting"), Choice::new(Soon::Ending, "Ending")],
        sponsors,
        orders: ORDERS.map(|(sort, label)| Choice::new(sort, label)).into(),
        overview,
        sort: Sort::parse(query.value("sort")).unwrap_or_default(),
        extent: extent(&page),
        pager: Pager::of_staff(PATH, &query, &page),
        rows: page
            .items
            .into_iter()
            .map(|person| StaffRow::new(&caller, person, services.settings.zone))
            .collect(),
    })
}
