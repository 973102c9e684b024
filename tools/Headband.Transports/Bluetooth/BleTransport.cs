using Headband.Client;
using Tmds.DBus;

namespace Headband.Transports;

/// <summary>A headband over Bluetooth LE, through BlueZ on Linux. It pairs when it has to.</summary>
public sealed class BleTransport : IHeadbandTransport
{
    private readonly string _busAddress;
    private readonly Func<string, int> _askPasskey;
    private string? _nameOrAddress;
    private int? _passkey;
    private BleConnection? _connection;

    // Kept through a dropout too, so that no other program slips in before the link is back.
    private IDisposable? _claim;

    /// <param name="nameOrAddress">Which headband; null for the only one in range.</param>
    /// <param name="askPasskey">Given a headband's name, gives its passkey or throws. Called only to pair.</param>
    /// <param name="busAddress">The D-Bus that BlueZ is on; null for the system bus.</param>
    public BleTransport(string? nameOrAddress, Func<string, int> askPasskey, string? busAddress = null)
    {
        _nameOrAddress = nameOrAddress;
        _askPasskey = askPasskey;
        _busAddress = busAddress ?? Address.System;
    }

    public TimeProvider Clock => TimeProvider.System;

    internal TimeSpan ScanLimit { get; init; } = TimeSpan.FromSeconds(10);

    private BleConnection Open => _connection ?? throw new IOException("The headband is not connected over Bluetooth.");

    public async ValueTask ConnectAsync(CancellationToken cancellation)
    {
        await CloseAsync();
        BlueZ blueZ = new(_busAddress);
        try
        {
            await blueZ.Bus.ConnectAsync();
            _connection = await FindAndConnectAsync(blueZ, cancellation);
        }
        catch (Exception failure) when (BlueZ.Explain(failure) is { } explained)
        {
            throw explained;
        }
        finally
        {
            if (_connection is null)
                blueZ.Dispose();
        }
    }

    public async ValueTask SendAsync(ReadOnlyMemory<byte> command, CancellationToken cancellation)
    {
        try
        {
            await Open.WriteAsync(command.ToArray(), cancellation);
        }
        catch (Exception failure) when (BlueZ.Explain(failure) is { } explained)
        {
            throw explained;
        }
    }

    public ValueTask<ReceivedPacket?> ReceiveAsync(TimeSpan timeout, CancellationToken cancellation) =>
        Open.Inbox.ReceiveAsync(timeout, cancellation);

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        Interlocked.Exchange(ref _claim, null)?.Dispose();
    }

    private async Task CloseAsync()
    {
        if (Interlocked.Exchange(ref _connection, null) is not { } connection)
            return;
        using (connection.BlueZ)
            await connection.CloseAsync();
    }

    private async Task<BleConnection> FindAndConnectAsync(BlueZ blueZ, CancellationToken cancellation)
    {
        HeadbandScanner scanner = new(blueZ, ScanLimit);
        BlueZObject device = await scanner.FindAsync(_nameOrAddress, cancellation);

        // A reconnection must never wander to another wearer's headband.
        _nameOrAddress = device.Address;

        // BlueZ has one connection to a device for all programs, so making a fresh one would break theirs.
        _claim ??= LinkClaim.Take($"{_busAddress} {device.Address}", device.Name);
        if (await BleConnection.IsListenedToAsync(blueZ, device.Path))
            throw LinkClaim.InUse(device.Name);

        bool bonded = device.Get<bool>("Paired");
        if (bonded && await TryBondAsync(blueZ, device, cancellation) is { } connection)
            return connection;

        // Asked for first, so that a bond is never thrown away without the means to make another.
        int passkey = _passkey ?? _askPasskey(device.Name);
        if (bonded)
        {
            await scanner.ForgetAsync(device);
            device = await scanner.FindAsync(_nameOrAddress, cancellation);
        }

        connection = await BleConnection.OpenAsync(blueZ, device.Path, passkey, cancellation);
        _passkey = passkey;
        return connection;
    }

    // A headband forgets its bonds when it reboots. BlueZ then aborts the connection, drops it, or has a write refused,
    // none of which can be told from bad luck; so the bond gets two tries, in each of which an abort is tried again.
    private static async Task<BleConnection?> TryBondAsync(BlueZ blueZ, BlueZObject device, CancellationToken cancellation)
    {
        for (int tries = 0; tries < 2; tries++)
        {
            try
            {
                return await BleConnection.OpenAsync(blueZ, device.Path, passkey: null, cancellation);
            }
            catch (Exception failure) when (failure is DBusException or IOException)
            {
                continue;
            }
        }

        return null;
    }
}
