using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Tenants;
using QRCoder;

namespace LoadForecast.Portal.Accounts;

/// <summary>Sets up a first app, or another. Until that has given a code, nothing changes.</summary>
public partial class AuthenticatorPage(Authenticators authenticators, AuditTrail audit)
{
    private User? _user;
    private bool _isHalfway;
    private bool _isMoving;
    private string? _key;
    private IEnumerable<string>? _codes;

    private string Address =>
        $"otpauth://totp/LoadForecast:{Uri.EscapeDataString(_user!.Email!)}?secret={_key}&issuer=LoadForecast";

    private string QrCodeImage
    {
        get
        {
            byte[] png = PngByteQRCodeHelper.GetQRCode(Address, QRCodeGenerator.ECCLevel.M, 8);
            return $"data:image/png;base64,{Convert.ToBase64String(png)}";
        }
    }

    private bool NeedsOldCode => _isMoving && !SignIns.IsRecovering;

    private string Reason =>
        _isHalfway ? "Your organisation requires it."
        : _isMoving && SignIns.IsRecovering ? "You signed in with a recovery code. If your app is lost, set up another now."
        : "";

    protected override async Task OnInitializedAsync()
    {
        _user = await SignIns.HalfwayAsync();
        _isHalfway = _user is not null;
        _user ??= await Users.GetUserAsync(Http.User);
        _isMoving = _user is { TwoFactorEnabled: true };
        if (_user is null || (_isHalfway && _isMoving))
        {
            GoTo(_user is null ? AccountPaths.SignIn : AccountPaths.Code);
        }
        else
        {
            _key = authenticators.OfferTo(_user, await SignIns.IdAsync());
        }
    }

    private async Task TurnOnAsync()
    {
        if (_user is null || _key is null)
        {
            return;
        }

        if (Sent("shown") != Secret.HashOf(_key))
        {
            throw new InputException(
                _isMoving
                    ? "That form has been sent already, or is out of date. Nothing was changed, and the app that you last set up still works."
                    : "That form is out of date, so this is a new key. Scan it, and type its code."
            );
        }

        // First, so that a slip here does not use up a recovery code.
        if (!authenticators.IsCodeOf(_key, Sent("code")))
        {
            throw new InputException("The code is wrong. Type the six digits that your app shows now, and check its clock.");
        }

        if (NeedsOldCode)
        {
            await SignIns.RequireCodeAsync(_user, Sent("old"));
        }

        await authenticators.TurnOnAsync(Users, _user, _key, Sent("code"));
        await audit.RecordAsync(
            _user.AsCaller(),
            AuditTopic.Users,
            _isMoving ? "Moved two-factor sign-in to another app." : "Turned two-factor sign-in on."
        );
        await (_isHalfway ? SignIns.FinishAsync(_user, "a new authenticator") : SignIns.RenewWithNewAppAsync(_user));
        _codes = await Users.GenerateNewTwoFactorRecoveryCodesAsync(_user, RecoveryCodes.Count);
    }
}
