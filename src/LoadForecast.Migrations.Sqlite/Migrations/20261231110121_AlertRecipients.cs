using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class AlertRecipients : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "MailedTo",
                table: "Alerts",
                type: "TEXT",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "MailedTo",
                table: "Alerts");
        }
    }
}
