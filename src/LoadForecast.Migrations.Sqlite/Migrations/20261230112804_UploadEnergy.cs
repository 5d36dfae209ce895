using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace LoadForecast.Migrations.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class UploadEnergy : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "ExportChangeKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ExportKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ImportChangeKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "ImportKwh",
                table: "Uploads",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "IntervalMinutes",
                table: "Uploads",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "IsReplayed",
                table: "Uploads",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "PortfolioSummaries",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "TotalKwh",
                table: "MeterSummaries",
                type: "REAL",
                nullable: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropColumn(
                name: "ExportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ExportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportChangeKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "ImportKwh",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IntervalMinutes",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "IsReplayed",
                table: "Uploads");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "PortfolioSummaries");

            migrationBuilder.DropColumn(
                name: "TotalKwh",
                table: "MeterSummaries");
        }
    }
}
