namespace Headband.Dsp;

/// <summary>
/// Called at least every thousand operations or so while a block is worked on, so that a caller who polls the converter can
/// fetch a frame in time. It must not call back into the cleaner.
/// </summary>
internal delegate void Pause();
