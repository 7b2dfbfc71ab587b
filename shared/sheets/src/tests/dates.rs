use super::{read_with, refusal, sheet};
use crate::{Midnights, Options};

fn file(dates: &[&str]) -> String {
    under("access_from", &dates.join("|"))
}

#[test]
fn every_way_of_writing_one_day() {
    let forms = "2031-09-15|2031/9/15|2031.09.15|20310915|2031年9月15日|2031. 9. 15.|２０３１／９／１５|\
        15/09/2031|15.9.2031|15-09-2031|9/15/2031|15/09/31|15 Sep 2031|15-Sep-31|15SEP2031|\
        Sept. 15, 2031|Monday, 15th September 2031|15. September 2031|15 de septiembre de 2031|\
        2031-Sep-15|2031-09-15 00:00:00|2031-09-15T00:00:00.000|9/15/2031 12:00:00 AM|\
        15.09.2031 0:00|48106|48106.0|48106,00|48106.5|2031-09-15 09:00|9/15/2031 11:59:59 PM|\
        15.09.2031 24:00";
    for written in forms.split('|') {
        assert_eq!(sheet(file(&[written])).values("access_from"), ["2031-09-15"], "{written}");
    }
}

#[test]
fn month_names_with_accents() {
    let sheet = sheet(file(&["3. März 2031", "1er août 2031", "2 févr. 2031", "4 juil. 2031"]));
    assert_eq!(
        sheet.values("access_from"),
        ["2031-03-03", "2031-08-01", "2031-02-02", "2031-07-04"]
    );
}

#[test]
fn instants_are_kept_and_none_is_in_lower_case() {
    let sheet = sheet(file(&["2031-09-15T00:00:00Z", "2031-09-15T09:30:00.50+01:00", "NONE", ""]));
    assert_eq!(
        sheet.values("access_from"),
        ["2031-09-15T00:00:00Z", "2031-09-15T09:30:00.50+01:00", "none", ""]
    );
    assert!(sheet.faulty_lines().is_empty());
}

#[test]
fn an_unreadable_date_is_a_problem_and_stays_as_written() {
    let forms = "2031-02-30|31/02/2031|13/13/2031|TBC|Permanent|0|2031|150931|Sep-31|15/09|15/09/203|31/12/99|\
        4 jui 2031|15/09/2031?|31年9月15日|2031-09-15 25:00|2031-09-15 09:00 PST|\
        #N/A|2031-09-15T00:00+02:00|15/09/2031 - 30/09/2031|99999999999/1/2031";
    for written in forms.split('|') {
        let sheet = sheet(file(&[written]));
        assert_eq!((sheet.faulty_lines(), sheet.values("access_from")), (vec![2], vec![written]));
    }
}

#[test]
fn one_date_settles_the_order_for_all() {
    assert_eq!(sheet(file(&["03/04/2031", "13/04/2031"])).values("access_from")[0], "2031-04-03");
    let across_columns = sheet("email,start,end\na@uni.example,03/04/2031,4/13/2031");
    assert_eq!(across_columns.values("access_from"), ["2031-03-04"]);
}

#[test]
fn a_date_that_is_the_same_both_ways_needs_no_order() {
    assert_eq!(sheet(file(&["03/03/2031"])).values("access_from"), ["2031-03-03"]);
}

#[test]
fn other_dates_prove_no_order() {
    for other in ["03/03/2031", "2031-09-15", "15 Sep 2031", "31/02/2031", "13/04/2031;shifted"] {
        assert_eq!(refusal(file(&[other, "03.04.2031"])).code(), "ambiguous_dates", "{other}");
    }
}

#[test]
fn mixed_orders_are_refused_until_one_is_chosen() {
    let file = file(&["13/04/2031", "4/13/2031", "03/04/2031"]);
    assert_eq!(refusal(&file).code(), "mixed_dates");
    for (order, faulty, third) in [("dmy", 3, "2031-04-03"), ("mdy", 2, "2031-03-04")] {
        let options = Options { dates: Some(order.parse().unwrap()), ..Options::default() };
        let sheet = read_with(&file, &options).unwrap();
        assert_eq!((sheet.faulty_lines(), sheet.values("access_from")[2]), (vec![faulty], third));
    }
}

#[test]
fn assumptions_are_shown_with_an_example() {
    let sheet = sheet(file(&["25/09/30", "48106"]));
    sheet.assert_warns("“25/09/30” on line 2 is 2030-09-25");
    sheet.assert_warns("“48106” on line 3 is 2031-09-15");
}

fn under(heading: &str, dates: &str) -> String {
    let rows = dates.split('|').enumerate().map(|(n, date)| format!("p{n}@uni.example;{date}\n"));
    format!("email;{heading}\n{}", rows.collect::<String>())
}

#[test]
fn stand_ins_for_no_end_mean_none() {
    let forms = "9999-12-31|31.12.9999|12/31/9999|99991231|31-DEC-4712|2999-12-31|2958465|1900-01-01|\
        1753-01-01 00:00:00.000|1970-01-01|0001-01-01T00:00:00Z|9999-12-31T23:59:59Z|0000-00-00|00000000|\
        00.00.0000|NULL|\\N|N/A|n/a|-|—|Permanent|open-ended|unbefristet|Never";
    let sheet = sheet(under("End date", forms));
    assert_eq!(sheet.values("access_until"), vec!["none"; 25]);
    assert!(sheet.doubts.is_empty() && sheet.warnings.is_empty());
    assert_eq!(super::sheet(under("End", "2099-12-31|#N/A|TBC|0")).faulty_lines(), [3, 4, 5]);
    assert_eq!(super::sheet(file(&["NULL", "0000-00-00", "-"])).values("access_from"), [""; 3]);
}

#[test]
fn active_directorys_expiry_is_the_first_instant_without_access() {
    let forms = "2031-08-01|2031-08-01 00:00:00|2031-07-31 23:59:59|2031-07-31T23:00:00Z|135877788000000000|\
        2031-08-01 13:00|0|9223372036854775807";
    let day = "2031-07-31";
    assert_eq!(
        sheet(under("accountExpires", forms)).values("access_until"),
        [day, day, day, day, day, "2031-08-01T13:00:00+01:00", "none", "none"]
    );
    assert_eq!(sheet(under("AccountExpirationDate", "1.35878E+17")).faulty_lines(), [2]);
}

#[test]
fn of_two_ends_the_earlier_wins() {
    for header in
        ["End date;Leaving date", "Contract end;Termination date", "CONTRACTENDDATE;EMP_TERM_DT"]
    {
        let rows =
            "2031-09-15;2031-06-30|2031-06-30;2031-09-15|NULL;2031-06-30|2031-06-30;|;|;soon";
        let sheet = sheet(under(header, rows));
        assert_eq!(
            sheet.values("access_until")[..5],
            ["2031-06-30", "2031-06-30", "2031-06-30", "2031-06-30", ""]
        );
        assert_eq!(sheet.faulty_lines(), [7]);
    }
}

#[test]
fn midnights_stay_instants_with_a_doubt_until_they_are_called_days() {
    let file = under(
        "End",
        "2031-01-29T00:00:00Z|2031-06-29T23:00:00Z|2031-06-30 00:00:00 UTC|2031-06-30T17:00:00Z",
    );
    let unasked = sheet(&file);
    assert_eq!(
        (unasked.values("access_until")[0], unasked.doubts()),
        ("2031-01-29T00:00:00Z", vec!["midnights"])
    );
    let days =
        read_with(&file, &Options { midnights: Some(Midnights::Days), ..Options::default() })
            .unwrap();
    assert_eq!(
        days.values("access_until"),
        ["2031-01-29", "2031-06-30", "2031-06-30", "2031-06-30T17:00:00Z"]
    );
    assert!(days.doubts.is_empty());
}

#[test]
fn an_order_that_rests_on_one_row_or_on_none_is_a_doubt() {
    let one = sheet(under("End", "01/09/2031|09/15/2031"));
    assert_eq!((one.values("access_until")[0], one.doubts()), ("2031-01-09", vec!["date_order"]));
    assert!(
        one.is_first_release
            && sheet(under("End", "01/09/2031|09/15/2031|09/16/2031")).doubts.is_empty()
    );
    let chosen = Options { dates: "dmy".parse().ok(), excuses_one_row: true, ..Options::default() };
    let with = |dates| read_with(under("End", dates), &chosen).unwrap();
    assert_eq!(with("01/09/2031|09/15/2031").values("access_until"), ["2031-09-01", "2031-09-15"]);
    assert_eq!(with("01/09/2031|09/15/2031|09/16/2031").faulty_lines(), [3, 4]);
    assert!(sheet(under("End", "01.09.2031|15.09.2031")).doubts.is_empty());
    for (written, day) in [("01/09/2031", "2031-09-01"), ("1/9/2031 12:00:00 AM", "2031-01-09")] {
        let none = sheet(under("Termination date", written));
        assert_eq!(
            (none.values("access_until"), none.doubts(), !none.is_first_release),
            (vec![day], vec!["date_order"], true)
        );
    }
}
