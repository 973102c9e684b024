namespace Headband.Recordings.Text;

internal enum ColumnRole
{
    Eeg,
    Status,
    Other,
    Time,
    Counter,
    Marker,
    LeftOut,
}

/// <summary>One column of a table: its place, its name without the unit, and what it holds.</summary>
internal sealed record Column(int Index, string Name, ColumnRole Role)
{
    public string Unit { get; init; } = "";

    /// <summary>As the file has it.</summary>
    public string? Heading { get; init; }

    public NumberStyle Style { get; init; } = new('.', IsGrouped: false);

    /// <summary>A device's layout or <c>--eeg</c> gave the role, and the contents cannot change it.</summary>
    public bool IsSettled { get; init; }

    /// <summary>The column is filled on rows of its own, which are no samples.</summary>
    public bool IsApart { get; init; }

    /// <summary>A signal whose pulses are events too.</summary>
    public bool AlsoMarks { get; init; }

    /// <summary>The number that stands for no event. Where cells are empty between events there is none.</summary>
    public double? Rest { get; init; } = 0;

    public bool Marks => Role == ColumnRole.Marker || AlsoMarks;

    public bool IsSignal => Role is ColumnRole.Eeg or ColumnRole.Status or ColumnRole.Other;

    /// <summary>A number, or in a time column also a time of day. NaN if it is neither.</summary>
    public double Parse(ReadOnlySpan<char> cell) =>
        Role == ColumnRole.Time
            && cell.Contains(':') ? ClockText.Seconds(cell) : Style.TryParse(cell, out double value) ? value : double.NaN;
}
