"""Statistics, fault trees and risk models, computed from the register."""
