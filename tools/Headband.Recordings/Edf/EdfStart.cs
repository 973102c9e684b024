using System.Globalization;

namespace Headband.Recordings.Edf;

/// <summary>Reads a header's start, and keeps as much as it can of one that is out of range.</summary>
internal static class EdfStart
{
    public const int FirstYear = 1985;

    /// <summary>What a header holds when the start is not known.</summary>
    public static readonly DateTime Unknown = new(FirstYear, 1, 1);

    /// <param name="date">The field dd.mm.yy.</param>
    /// <param name="time">The field hh.mm.ss.</param>
    /// <param name="recording">In EDF+, the recording field repeats the date with its century.</param>
    /// <param name="notes">Takes what was repaired.</param>
    public static DateTime? Parse(string date, string time, string recording, ICollection<string> notes)
    {
        DateTime? shortDay = Day(date), longDay = recording.Split(' ') is ["Startdate", string stated, ..]
            && DateTime.TryParseExact(stated, "d-MMM-yyyy", CultureInfo.InvariantCulture, default, out DateTime parsed)
            && parsed.Year < DateTime.MaxValue.Year ? parsed : null;
        bool onlyCenturyDiffers = (longDay?.Year % 100, longDay?.Month, longDay?.Day)
            == (shortDay?.Year % 100, shortDay?.Month, shortDay?.Day);
        string given = $"The header's start, {PlainText.Quote($"{date} {time}")},";
        if ((onlyCenturyDiffers ? longDay : shortDay ?? longDay) is not { } day)
        {
            notes.Add($"{given} has no valid date and is left out.");
            return null;
        }

        // A leap second, a rounding to 60 or the 24th hour carries over. Anything wilder says nothing.
        int[] clock = Numbers(time);
        DateTime start = clock is [<= 24, <= 60, <= 69] ? day + new TimeSpan(clock[0], clock[1], clock[2]) : day;
        if (shortDay is null || clock is not [< 24, < 60, < 60])
            notes.Add(FormattableString.Invariant($"{given} is out of range and is read as {start:yyyy-MM-dd HH:mm:ss}."));
        return start == Unknown ? null : start;
    }

    private static DateTime? Day(string field)
    {
        if (Numbers(field) is not [>= 1 and int day, >= 1 and <= 12 and int month, < 100 and int shortYear])
            return null;
        int year = shortYear + (shortYear >= FirstYear % 100 ? 1900 : 2000);
        return day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
    }

    private static int[] Numbers(string field) => [.. field.Split('.', ':', '-', '/')
        .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int number) ? number : int.MaxValue)];
}
