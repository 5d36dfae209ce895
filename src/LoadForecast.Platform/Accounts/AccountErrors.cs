using Microsoft.AspNetCore.Identity;

namespace LoadForecast.Platform.Accounts;

/// <summary>Identity's refusals, with a remedy.</summary>
internal sealed class AccountErrors : IdentityErrorDescriber
{
    public override IdentityError PasswordTooShort(int length) =>
        new() { Description = $"The password is too short. Give {length} characters or more, such as a few words." };

    public override IdentityError PasswordRequiresUniqueChars(int uniqueChars) =>
        new() { Description = $"The password is too plain. Use at least {uniqueChars} different characters." };

    public override IdentityError PasswordMismatch() => new() { Description = "The present password is wrong. Type it again." };

    public override IdentityError DuplicateUserName(string userName) => DuplicateEmail(userName);

    public override IdentityError DuplicateEmail(string email) =>
        new()
        {
            Description = "This address already has an account. Sign in with it, or ask for an invitation to another address.",
        };

    public override IdentityError LoginAlreadyAssociated() =>
        new()
        {
            Description =
                "This single sign-on identity belongs to another account. Use another identity, or sign in to that account.",
        };
}
