namespace Headband.Hal;

/// <summary>The power of a board that its user cannot wake. It sleeps to save a flat cell, but never for idleness.</summary>
internal interface IButtonless : IPower
{
}
